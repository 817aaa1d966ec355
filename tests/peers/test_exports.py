"""Each export is read by its system, which then prints what it has understood. Singular compares that
with Lasker's JSON and with the input, in the ring of the original script."""

import re
import runpy

import pytest
from programs import SCRIPTS, answer, lasker, output, singular

COMPARISON = """
module A, B;
proc same(module A, module B) { return(size(reduce(A, std(B))) + size(reduce(B, std(A))) == 0); }
"""
SAGE = "from sage.all__sagemath_singular import *\n"
GLOBAL_OR_LOCAL = [name for name in SCRIPTS if name != "mixed"]


def assert_same(script, names, spans):
    """`names` are the parameters and variables, and `spans` the input, then each component and its prime.
    A span is its rank and its generators, each of which is a list of entries."""
    parameters = int(singular(f"{script} npars(basering);")[-1])
    own = [f"par({i + 1})" for i in range(parameters)] + [f"var({i + 1})" for i in range(len(names) - parameters)]
    renamed = dict(zip(names, own, strict=True))
    parts = [part[key] for part in answer(script, "decompose")["components"] for key in ("primary", "prime")]
    expected = ["M"] + [",".join(part) or "0" for part in parts]
    code = script + COMPARISON
    for wanted, (_, generators) in zip(expected, spans, strict=True):
        text = ",".join(f"[{','.join(entries)}]" for entries in generators) or "0"
        text = re.sub(r"[A-Za-z][\w']*(\(\d+\))?", lambda name: renamed[name[0]], text)
        code += f"A = {wanted}; B = {text}; same(A, B);\n"
    assert singular(code) == ["1"] * len(spans)
    rank = int(singular(f"{script} nrows(module(M));")[-1])
    assert [rank for rank, _ in spans] == [rank] + [rank, 1] * (len(parts) // 2)


def parsed(lines):
    """The names, and then a line for each span: `2;x|0;y|z`."""
    spans = [line.split(";") for line in lines[1:]]
    return lines[0].split(","), [(int(rank), [it.split("|") for it in rest if it]) for rank, *rest in spans]


@pytest.mark.parametrize("case", SCRIPTS)
def test_singular_reads_the_same_submodules(case):
    show = """
    proc show(module N) {
      string line = string(nrows(N)); int i, j;
      for (j = 1; j <= ncols(N); j++) {
        line = line + ";" + string(N[j][1]);
        for (i = 2; i <= nrows(N); i++) { line = line + "|" + string(N[j][i]); }
      }
      print(line);
    }
    short = 0;
    if (npars(basering)) { parstr(basering) + "," + varstr(basering); } else { varstr(basering); }
    show(M);
    for (int k = 1; k <= size(M_components); k++) { show(M_components[k][1]); show(M_components[k][2]); }
    """
    assert_same(SCRIPTS[case], *parsed(singular(lasker(SCRIPTS[case], "decompose", "--format", "singular") + show)))


@pytest.mark.parametrize("case", GLOBAL_OR_LOCAL)
def test_macaulay2_reads_the_same_submodules(case, tmp_path):
    show = """
    Base = ring M;
    Polynomials = if class Base === PolynomialRing then Base else last Base.baseRings;
    Field = coefficientRing Polynomials;
    Parameters = if Field === QQ or isFinitePrimeField Field then {} else gens last Field.baseRings;
    print demark(",", toString \\ (Parameters | gens Polynomials));
    Show = N -> print demark(";", prepend(toString numrows gens N,
        apply(entries transpose gens N, Column -> demark("|", toString \\ Column))));
    Show M;
    scan(flatten MComponents, Show);
    """
    (tmp_path / "a.m2").write_text(lasker(SCRIPTS[case], "decompose", "--format", "macaulay2") + show)
    assert_same(SCRIPTS[case], *parsed(output("M2", "--script", tmp_path / "a.m2").splitlines()))


@pytest.mark.parametrize("case", GLOBAL_OR_LOCAL)
def test_sage_reads_the_same_submodules(case, tmp_path):
    (tmp_path / "a.py").write_text(SAGE + lasker(SCRIPTS[case], "decompose", "--format", "sage"))
    scope = runpy.run_path(str(tmp_path / "a.py"))

    def span(it):
        if hasattr(it, "columns"):
            return it.nrows(), [[str(entry) for entry in column] for column in it.columns()]
        return 1, [[str(generator)] for generator in it.gens()]

    ring = scope["M"].base_ring() if hasattr(scope["M"], "columns") else scope["M"].ring()
    field = ring.base_ring()
    names = [*([] if field.is_prime_field() else field.variable_names()), *ring.variable_names()]
    spans = [scope["M"]] + [part for pair in scope["M_components"] for part in pair]
    assert_same(SCRIPTS[case], names, [span(it) for it in spans])


def test_singular_has_room_for_large_exponents():
    script = "ring r = 0, (a, b, c, d, e), dp; ideal M = a^3000000 * b;"
    exported = lasker(script, "decompose", "--format", "singular")
    assert singular(exported + "deg(M_components[1][1][1] * M_components[2][1][1]);") == ["3000001"]


def test_the_latex_compiles_and_stays_inside_the_page(tmp_path):
    long = "ring r = 0, (x(1..12)), dp; matrix A[3][4] = x(1..12); ideal M = minor(A, 2) * x(1);"
    powers = "ring r = 0, (x, y, z), dp; ideal M = intersect(ideal(x, y)^3, ideal(x2 + y2, z));"
    calls = [(script, "decompose") for script in [long, *SCRIPTS.values()]]
    calls += [(powers, "decompose", "--absolute"), (powers, "primes"), (powers, "hull")]
    calls += [(powers, "localize", "--at", "x, y")]
    body = "\n".join(lasker(*call, "--format", "latex") for call in calls)
    preamble = "\\documentclass{article}\n\\usepackage{amsmath,amssymb}\n"
    (tmp_path / "a.tex").write_text(f"{preamble}\\begin{{document}}\n{body}\\end{{document}}\n")
    log = output("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "a.tex", folder=tmp_path)
    assert "Overfull" not in log and "Output written on a.pdf" in log
