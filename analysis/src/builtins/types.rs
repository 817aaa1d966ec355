//! The types of values, and which may stand for which.

use std::fmt;

macro_rules! types {
    ($($(#[$doc:meta])* $variant:ident $name:literal,)*) => {
        /// The type of a value.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Type { $($(#[$doc])* $variant,)* }

        impl Type {
            /// The word that `typeof` gives.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The type that a word declares.
            pub fn from_name(name: &str) -> Option<Self> {
                match name {
                    "none" => None,
                    "qring" => Some(Self::Ring),
                    "polyBucket" => Some(Self::Poly),
                    "pyobject" => Some(Self::Def),
                    $(name if name == $name => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

types! {
    Int "int",
    BigInt "bigint",
    Number "number",
    Poly "poly",
    Vector "vector",
    Ideal "ideal",
    Module "module",
    Matrix "matrix",
    SMatrix "smatrix",
    Map "map",
    Resolution "resolution",
    IntVec "intvec",
    IntMat "intmat",
    BigIntVec "bigintvec",
    BigIntMat "bigintmat",
    String "string",
    List "list",
    /// A ring or a quotient ring.
    Ring "ring",
    CRing "cring",
    Proc "proc",
    Package "package",
    Link "link",
    /// Not known before the script runs, or defined by `newstruct`. It fits everywhere.
    Def "def",
    /// What a command without a result gives.
    None "none",
}

impl Type {
    /// Whether every value of this type lives in a ring. A list does only if an entry does.
    pub fn belongs_to_ring(self) -> bool {
        use Type::*;
        matches!(
            self,
            Number | Poly | Vector | Ideal | Module | Matrix | SMatrix | Map | Resolution
        )
    }

    /// Whether an argument or operand of this type is taken where `target` is wanted.
    /// Singular converts in one step, so the relation is not transitive.
    pub(crate) fn converts_to(self, target: Self) -> bool {
        use Type::*;
        self == target
            || self == Def
            || match target {
                Def => true,
                BigInt | IntVec => self == Int,
                Number => matches!(self, Int | BigInt),
                Poly => matches!(self, Int | BigInt | Number),
                Vector | Ideal => matches!(self, Int | BigInt | Poly),
                Module => matches!(self, Vector | Ideal | Matrix | SMatrix),
                Matrix => {
                    self.converts_to(Poly) || self.converts_to(Module) || self.converts_to(IntMat)
                }
                SMatrix => matches!(self, Module | Matrix),
                IntMat => self == IntVec,
                BigIntVec => matches!(self, Int | IntVec),
                BigIntMat => matches!(self, IntMat | BigIntVec),
                List => self == Resolution,
                Resolution => self == List,
                Link => self == String,
                _ => false,
            }
    }

    /// Whether one value of type `source` may be assigned to a name of this type, or passed to a
    /// procedure's parameter of this type.
    pub fn accepts(self, source: Self) -> bool {
        use Type::*;
        source.converts_to(self)
            || match self {
                List => true,
                Int => source == IntMat,
                BigInt => source == Number,
                Poly => source == Matrix,
                Ideal => source.converts_to(Matrix),
                Module => source.converts_to(Poly),
                SMatrix => source.converts_to(Module),
                Map => source.converts_to(Ideal),
                IntMat => source == Int,
                BigIntVec | BigIntMat => matches!(source, Int | BigInt),
                Ring => source == CRing,
                Proc => source == String,
                _ => false,
            }
    }

    /// The type as which a matrix's entry of this type takes `source`, which may be a 1×1 matrix.
    pub(crate) fn as_matrix_entry(self, source: Self) -> Self {
        use Type::*;
        match (self, source) {
            (Int, IntVec) => IntMat,
            (Poly, Ideal | Module | IntVec | IntMat) => Matrix,
            _ => source,
        }
    }

    /// Whether a value of type `source` may be one of several on the right of an assignment to a
    /// name of this type, as in `ideal I = J, x;`. No for a type that holds a single value.
    pub(crate) fn collects(self, source: Self) -> bool {
        use Type::*;
        match self {
            List | Def => true,
            Ideal | Matrix => source.converts_to(Matrix),
            Module | SMatrix => source.converts_to(Module) || source.converts_to(Poly),
            Map => source == Ring || source.converts_to(Matrix),
            IntVec | IntMat => {
                matches!(source, Int | IntVec | IntMat | BigIntMat | BigIntVec | Def)
            }
            BigIntVec | BigIntMat => {
                source.converts_to(BigInt) || source.converts_to(BigIntMat) || source == IntVec
            }
            String => matches!(source, String | Def),
            _ => false,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
