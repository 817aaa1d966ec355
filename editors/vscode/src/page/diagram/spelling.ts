// A short ideal as plain Unicode, for a picture that must stand without KaTeX.

function withDigits(number: string, digits: string): string {
  return number.replace(/\d/g, (digit) => digits.charAt(Number(digit)));
}

/** `⟨x₁², y − 1⟩` for the generators `x(1)^2` and `y-1`. */
export function spelled(generators: string[]): string {
  const text = generators.join(", ") || "0";
  const times = /[A-Za-z@][\w@]/.test(text) ? "·" : "";
  const written = text
    .replace(/(?<=\w)\((\d+)\)/g, (_, index: string) => withDigits(index, "₀₁₂₃₄₅₆₇₈₉"))
    .replace(/\^(\d+)/g, (_, power: string) => withDigits(power, "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    .replace(/(\/\d+)?\*/g, (_, denominator?: string) => (denominator ? `${denominator}·` : times))
    .replaceAll("-", "−");
  return `⟨${written}⟩`;
}
