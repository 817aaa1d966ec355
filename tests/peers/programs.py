"""Lasker and the other systems as programs, and the inputs that all tests share."""

import json
import os
import subprocess
import sysconfig
from pathlib import Path

SINGULAR = Path(sysconfig.get_path("platlib"), "sage_wheels/bin/Singular")
SECONDS = 120

# Each declares M, and has the variables x and y or indexed ones.
SCRIPTS = {
    "embedded": "ring r = 0, (x, y, z), dp; ideal M = x2z - 1/2*xz2, xy*(y2 + 3), z3;",
    "points": "ring r = 0, (x, y), lp; ideal M = (x2 - 3)^2 * x, y2 - 12;",
    "binary": "ring r = 2, (x, y, s, t), dp; ideal M = x*(x4 + s), y2 + t, xy2 + xt;",
    "curve": "ring r = 7, (x, y, z), Dp; ideal M = x2 - z3 - 1, (y2 - z3 - 2) * z2;",
    "module": "ring r = 32003, (x, y), (c, dp); module M = [x2, 0, y], [xy, y3, 0], [0, 0, x2 + y2];",
    "zero rows": 'ring r = 0, (x, y), dp; module M = [x3, 0], [xy2, 0]; attrib(M, "rank", 3);',
    "number field": "ring r = (0, w), (x, y), dp; minpoly = w2 + w + 1; ideal M = x3 - y3, (x - w*y) * y2;",
    "finite field": "ring r = (3, a), (x, y), dp; minpoly = a2 + 1; ideal M = x4 - y4, x2*y*(x - a*y);",
    "galois field": "ring r = (4, g), (x, y), dp; ideal M = (x2 + x + g) * (y + g)^2;",
    "parameters": "ring r = (0, s, t), (x, y), dp; ideal M = (x2 - s/t) * y, (t*x - s) * y2;",
    "quotient": "ring s = 0, (x, y, z), dp; qring r = std(x3 - yz); module M = [x, y], [z2, 0], [0, x];",
    "local": "ring r = 0, (x, y, z), ds; ideal M = x2*(1 + y), xy*(z - 1), x*(z2 - x3);",
    "singularity": "ring r = 0, (x, y), ds; ideal M = jacob(x5 + y5 + x2y2);",
    "mixed": "ring r = 0, (x, y), (ds(1), dp(1)); ideal M = x2*(x - 1)*(y2 - 2), x*(y - 1)*(y2 - 2);",
    "module with a parameter": "ring r = (0, t), (x, y), dp; module M = [x2 - t, t*y], [0, x*y2];",
    "module over a field of 9": "ring r = (9, g), (x, y), dp; module M = [x, g*y], [y, x], [0, x3];",
    "local module": "ring r = 0, (x, y), ds; module M = [x + x2, y], [0, x*y2*(y - 1)], [y2, 0];",
    "odd names": "ring r = 0, (x(1..2), lambda, pi, R), dp; ideal M = x(1)^2*(R - pi), x(1)*x(2)*lambda;",
    "unit": "ring r = 0, (x, y), dp; ideal M = x, 1 - x;",
    "zero": "ring r = 5, (x, y), dp; module M = [0, 0];",
}


def output(*command, given="", folder=None):
    done = subprocess.run(
        command, check=False, input=given, capture_output=True, text=True, timeout=SECONDS, cwd=folder
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def lasker(script, command, *options):
    return output(os.environ["LASKER"], command, "-", *options, given=script)


def answer(script, command, *options):
    return json.loads(lasker(script, command, *options, "--json"))


def singular(code):
    """The lines that Singular prints. It goes on after an error, as it does for a user."""
    return output(SINGULAR, "-q", "--no-rc", "--no-shell", given=code + "\nquit;\n").splitlines()
