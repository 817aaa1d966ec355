//! Scripts that several tests use.

/// The ideal (x) ∩ (x², y), declared on line 1 from 0.
pub const EMBEDDED_POINT: &str = "ring r = 0, (x, y), dp;\nideal I = x2, xy;\n";

/// An ideal `Slow` whose value is never reached, however fast the engine gets. It is on line 3 from 0.
pub const ENDLESS: &str =
    "ring r = 0, (x, y), dp;\nint n = 1;\nwhile (n > 0) { n = 3 - n; }\nideal Slow = x^n;\n";

/// An ideal `Huge` whose script takes ever more memory.
pub const GREEDY: &str = "ring r = 0, (x, y), dp;\nstring s = \"0123456789\"; list L;\nwhile (1) { if (size(s) < 1000000) { s = s + s; } L[size(L) + 1] = s + \"x\"; }\nideal Huge = x^size(L);\n";
