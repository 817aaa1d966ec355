//! A long, sound script of the usual kind: mostly procedures, with rings and ideals between them.

/// A line in each procedure, where the benchmarks type.
pub(crate) const TYPING_LINE: &str = "  int count = 0;";

/// Each `N` stands for the number of the section.
const SECTION: &str = r#"// Curves of family N, and their singular points.
ring rN = 32003, (x, y, z), dp;
poly fN = x3 + N*y2*z - x*z2;
ideal IN = fN, x*y - N*z2;

proc singularN(ideal input, int bound, list #)
"Usage:  singularN(I, n); I an ideal, n an int
Return: list, the singular locus and the number of its generators of low degree"
{
  int count = 0;
  int i, j;
  matrix partials = jacob(input);
  ideal locus = std(input + minor(partials, 2));
  for (i = 1; i <= ncols(locus); i++)
  {
    if (deg(locus[i]) <= bound && locus[i] != 0)
    {
      count = count + 1;
    }
    else
    {
      locus[i] = locus[i] / leadcoef(locus[i]);
    }
  }
  if (size(#) > 0) { print("found " + string(count)); }
  j = nvars(basering);
  return(list(locus, count, j));
}

proc projectN(ideal input)
{
  def source = basering;
  ring plane = 32003, (x, y, z), lp;
  ideal image = eliminate(imap(source, input), x);
  int total = size(image);
  setring source;
  list found = singularN(input, total);
  return(found[2]);
}

"#;

/// A script of `lines` lines, which is a multiple of 40.
pub(crate) fn generate(lines: usize) -> String {
    let section = |number: usize| SECTION.replace('N', &number.to_string());
    (1..=lines / SECTION.lines().count()).map(section).collect()
}
