"""Singular accepts the proof of each right answer, and of no wrong one, whatever its witnesses say."""

import re

import pytest
from programs import SCRIPTS, lasker, singular

PROVED = {
    **SCRIPTS,
    "large prime": "ring r = 2147483647, (x, y, z), dp; ideal M = (x2 + 1) * y, y * (y3 - z2 - 1), y2 * x * (x2 + 1);",
    "inseparable": "ring r = 3, (x, y, s, t), dp; ideal M = x3 - s2 - s, y3 - t2 - t;",
    "inseparable field": "ring r = (2, s, t), (x, y), dp; ideal M = x2 - s, y4 - t2;",
    "quotient of a local ring": "ring s = 0, (x, y, z), ds; qring r = std(xy - z2 - z3); ideal M = x2, xz;",
    "local with a parameter": "ring r = (0, t), (x, y), ds; ideal M = (x2 - t*y2) * (1 - x), y3 * (x2 - t*y2);",
    "names of the proof": "ring claim = 0, (i, u, m, models, liesIn), dp; ideal P = (i^2 + u^2) * m, models * liesIn;",
}
QUESTIONS = [["decompose"], ["primes"], ["primes", "--associated"], ["hull"], ["localize", "--at", "var(1), var(2)"]]


def proof(script, *question):
    return lasker(script, *(question or ["decompose"]), "--format", "proof")


def assert_rejected(code, words):
    lines = singular(code)
    assert "proof: ok" not in lines
    assert any(words in line for line in lines if "NOT PROVED" in line or "? " in line), lines


def spoiled(code, statements):
    return code.replace("// Checks\n", f"{statements}\n// Checks\n")


@pytest.mark.parametrize("question", QUESTIONS, ids=" ".join)
@pytest.mark.parametrize("case", PROVED)
def test_a_right_answer_is_proved(case, question):
    code = proof(PROVED[case], *question)
    assert code.startswith(lasker(PROVED[case], *question, "--format", "singular") + "// Checks\n")
    lines = singular(code)
    assert lines[-1] == "proof: ok" and not any("? " in line or "//" in line for line in lines), lines


def test_the_proof_loads_nothing_and_decomposes_nothing():
    code = re.sub(r'//.*|".*?"', "", proof(SCRIPTS["embedded"]))
    assert not re.search(r"LIB|load|execute|system|primdec|minAss|radical|facstd|char_series", code)


@pytest.mark.parametrize("case", ["embedded", "module", "number field", "module with a parameter", "quotient", "local"])
@pytest.mark.parametrize(
    "statements",
    [
        "M_components = delete(M_components, size(M_components));",
        "M_components = delete(M_components, 1);",
        "M_components = insert(M_components, M_components[size(M_components)], size(M_components));",
        "M_components = list(list(M, M_components[1][2]));",
        "M_components[1][2] = M_components[1][2] * M_components[1][2] + var(1)^9;",
        "M_components[1][2] = M_components[2][2];",
        "M_components[1][1] = M_components[1][1] * maxideal(9) + var(1)^9 * M;",
        "M = M * maxideal(9);",
        "M = M_components[1][1];",
        "M_components = list();",
        "kill M_components;",
    ],
)
def test_a_spoiled_decomposition_is_rejected(case, statements):
    assert_rejected(spoiled(proof(SCRIPTS[case]), statements), "")


@pytest.mark.parametrize(
    ("question", "statements", "words"),
    [
        (["primes"], "M_primes = delete(M_primes, 1);", "is listed"),
        (["primes"], "M_primes = insert(M_primes, ideal(x, y, z));", "nothing else"),
        (["primes", "--associated"], "M_primes = delete(M_primes, size(M_primes));", "is listed"),
        (["primes", "--associated"], "M_primes[2] = M_primes[1];", "is listed"),
        (["hull"], "M_hull = M;", "the answer is"),
        (["hull"], "M_hull = 1;", "the answer is"),
        (["hull"], "M = M * z;", "is the intersection"),
        (["localize", "--at", "x, z"], "M_local = M;", "the answer is"),
    ],
)
def test_other_spoiled_answers_are_rejected(question, statements, words):
    assert_rejected(spoiled(proof(SCRIPTS["embedded"], *question), statements), words)


def forged(ring, generators, parts, m=0):
    """The proof for an answer and witnesses of our own. A part is (Q, P, witness)."""
    kind = "module" if "[" in generators else "ideal"
    pairs = ", ".join(f"list({kind}({primary}), ideal({prime}))" for primary, prime, _ in parts)
    witnesses = ", ".join(f"list({witness})" for *_, witness in parts)
    checks = proof(SCRIPTS["unit"]).split("// Checks\n")[1]
    checks = re.sub(r"list witnesses = [^;]*;", f"list witnesses = list(poly({m}), list({witnesses}));", checks)
    return f"ring r = {ring}; {kind} M = {generators}; list M_components = list({pairs});\n{checks}"


def hints(free, subspace=None, element=None, equation=None):
    primitive = f"ideal({subspace}), poly({element}), poly({equation})" if element else ""
    return f"ideal({free}), list({primitive}), ideal({free})"


PLANE, SPACE = "0, (x, y), dp", "0, (x, y, z), dp"
LINE, POINT = ("x", "x", hints("y")), ("x2, y", "x, y", hints(0))


@pytest.mark.parametrize(
    ("ring", "prime", "witness"),
    [
        (PLANE, "x2 - y2", hints("y", "y - 1", "x", "x2 - 1")),  # the equation factors
        (PLANE, "x2 - y2", hints("y", "y - 1", "x", "x2 + 1")),  # it is false
        (PLANE, "x2 - y2", hints("y", "y - 1", "y", "x - 1")),  # its degree is too low
        (PLANE, "x2 - y2", hints("y", "1", "x", "x2 + 1")),  # the subspace is empty
        (PLANE, "x2 - y2", hints("y", "y2 + 1", "x", "x2 + 1")),  # it is not linear
        (PLANE, "x2 - y2", hints("y", "x - y, x + y - 1, y", "x", "x2 + 1")),  # it binds x
        (PLANE, "x2 - y2", hints("y")),
        (PLANE, "x2 - y2", hints("x, y")),
        (PLANE, "x2 - y2", hints(0)),
        (PLANE, "(xy - 1) * (xy - 2)", hints("y", "y", "x", "x2 + 1")),  # h vanishes there
        (PLANE, "x2 - 2, y2 - 2", hints(0, 0, "x", "x2 - 2")),
        (PLANE, "x2, y2 - 2", hints(0, 0, "x", "x4 - y2 + 2")),  # a coefficient is not in k[u]
        (SPACE, "z2, xz - z, yz", hints("x, y")),  # torsion, beside a constant leading coefficient
        (SPACE, "z2 - z, xz", hints("x, y")),
        (SPACE, "z - x2, y2, yx", hints("x")),
        (PLANE, "1", hints(0)),
        ("5, (x, y), dp", "x2 + y2", hints("y", 0, "x", "x2 + y2")),
        ("2147483647, (x, y), dp", "x2 - 4, y", hints(0, 0, "x", "x2 - 4")),
        ("2147483647, (x, y), dp", "x4 + 5x2 + 4, y", hints(0, 0, "x", "x4 + 5x2 + 4")),
    ],
)
def test_no_witness_makes_an_ideal_prime(ring, prime, witness):
    assert_rejected(forged(ring, prime, [(prime, prime, witness)]), "P(1) is prime")


@pytest.mark.parametrize(
    ("ring", "generators", "parts", "words"),
    [
        (PLANE, "x2, xy", [("x2, xy", "x", hints("y"))], "primary"),
        (PLANE, "x2, xy", [("x2, xy", "x", "ideal(y), list(), ideal(0)")], "primary"),
        (PLANE, "x2, xy", [("x2, xy", "x, y", hints(0))], "primary"),
        (SPACE, "z, x2, xy", [("z, x2, xy", "x, z", hints("y"))], "primary"),
        (PLANE, "[x, 0], [0, x], [0, y]", [("[x, 0], [0, x], [0, y]", "x", hints("y"))], "primary"),
        (PLANE, "[x, 0], [0, y]", [("[x, 0], [0, y]", "x", hints("y"))], "primary"),
        (PLANE, "x", [LINE, ("1", "y", hints("x"))], "primary"),
        (PLANE, "x2, xy", [LINE], "is the intersection"),
        (SPACE, "x, y2, yz", [("x, y", "x, y", hints("z"))], "is the intersection"),
        (SPACE, "y, x2, xz", [("x, y", "x, y", hints("z"))], "is the intersection"),
        (PLANE, "x2 - x, y", [("x, y", "x, y", hints(0))], "is the intersection"),
        (PLANE, "x", [LINE, ("x, y2", "x, y", hints(0))], "is needed"),
        (PLANE, "x", [("x, y2", "x, y", hints(0)), LINE], "later one"),
        (PLANE, "x2, xy, y2", [POINT, ("x, y2", "x, y", hints(0))], "later one"),
        ("0, (x, y), ds", "x", [("x", "x", hints("y") + ", ideal(x2), ideal(x)")], "come from theirs"),
        ("0, (x, y), ds", "1 - x", [("1 - x", "1 - x", hints("y") + ", ideal(1 - x), ideal(1 - x)")], "proper"),
    ],
)
def test_no_witness_makes_a_decomposition_right(ring, generators, parts, words):
    assert_rejected(forged(ring, generators, parts), words)


@pytest.mark.parametrize("m", ["0", "a2 + 1", "a4 - 1", "a - 1"])
def test_a_prime_must_stay_prime_over_the_field(m):
    witness = hints("a" if m == "0" else 0, "a - 1" if m == "0" else 0, "x", "x2 + 1") + ", ideal(x2 + 1)" * 2
    code = forged("(0, a), (x), dp; minpoly = a2 + 1", "x2 + 1", [("x2 + 1", "x2 + 1", witness)], m)
    assert_rejected(code, "P(1) is prime" if m == "a2 + 1" else "minimal polynomial")


@pytest.mark.parametrize("generators", ["[x, 0], [0, x2]", "[x2, 0], [0, x]", "[x, x], [0, x2]"])
def test_each_generator_and_position_counts_over_a_field_with_a_parameter(generators):
    primary = "[x, 0], [0, x]"
    parts = [(primary, "x", hints("t") + f", module({primary}), ideal(x)")]
    assert singular(forged("(0, t), (x), dp", primary, parts))[-1] == "proof: ok"
    assert_rejected(forged("(0, t), (x), dp", generators, parts), "is the intersection")


def test_any_right_answer_passes_with_witnesses_of_our_own():
    for point in ["x2, y", "x2, xy, y7", "x2, x + y"]:
        assert singular(forged(PLANE, "x2, xy", [LINE, (point, *POINT[1:])]))[-1] == "proof: ok"


def test_an_error_in_any_step_ends_the_proof():
    code = proof(SCRIPTS["number field"])
    for step in ["checkModels", "overFreeVariables", "isIrreducibleIn", "isNilpotent", "intersectionOfNeeded"]:
        broken = re.sub(rf"(proc {step}\(.*\n{{\n)", r"\1  poly fault = 1 / undefined;\n", code)
        assert_rejected(broken, "undefined")


def test_a_claim_that_singular_cannot_check_is_named():
    code = proof("ring r = 2147483647, (x, y, t), dp; ideal M = x2 - t2 - 1, y2 - t2 - 2;")
    assert_rejected(code, "P(1) is prime")
