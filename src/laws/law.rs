//! The named laws, as text. `suites` has them as code.

use std::fmt;

macro_rules! laws {
    ($($Law:ident, $name:literal, $equation:literal;)+) => {
        /// A named law.
        ///
        /// In the equations `p`, `q` and `r` are actions and `x` is a value. `f`, `g` and `h` give
        /// actions, `j` and `k` give values, and `u` and `v` take two values. `⊕` is the choice
        /// operator, and `curry(u)` is `|a| |b| u(a, b)`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Law {
            $(#[doc = concat!("`", $equation, "`")] $Law,)+
        }

        impl Law {
            /// Every law, from those of a functor to the optional ones of a choice operator.
            pub const ALL: &[Law] = &[$(Law::$Law),+];

            /// What the law is called, which is also how it is displayed.
            pub fn name(self) -> &'static str {
                match self {
                    $(Law::$Law => $name,)+
                }
            }

            /// What the law says.
            pub fn equation(self) -> &'static str {
                match self {
                    $(Law::$Law => $equation,)+
                }
            }
        }
    };
}

laws! {
    FunctorIdentity, "functor identity", "p.map(|a| a) = p";
    FunctorComposition, "functor composition", "p.map(j).map(k) = p.map(|a| k(j(a)))";

    ApplicativeIdentity, "applicative identity", "ap(pure(|a| a), p) = p";
    ApplicativeComposition, "applicative composition",
        "ap(ap(ap(pure(compose), p.map(curry(u))), q.map(curry(v))), r) = \
         ap(p.map(curry(u)), ap(q.map(curry(v)), r))";
    Homomorphism, "homomorphism", "ap(pure(j), pure(x)) = pure(j(x))";
    Interchange, "interchange",
        "ap(p.map(curry(u)), pure(x)) = ap(pure(|j| j(x)), p.map(curry(u)))";
    MapAgreesWithAp, "map agrees with ap", "p.map(j) = ap(pure(j), p)";
    Map2AgreesWithAp, "map2 agrees with ap", "p.map2(q, u) = ap(p.map(curry(u)), q)";

    MonadLeftIdentity, "monad left identity", "pure(x).bind(f) = f(x)";
    MonadRightIdentity, "monad right identity", "p.bind(pure) = p";
    MonadAssociativity, "monad associativity", "p.bind(f).bind(g) = p.bind(|a| f(a).bind(g))";
    ApAgreesWithBind, "ap agrees with bind",
        "ap(p.map(curry(u)), q) = p.bind(|a| q.bind(|b| pure(u(a, b))))";
    KleisliLeftIdentity, "Kleisli left identity", "kleisli(pure, f)(x) = f(x)";
    KleisliRightIdentity, "Kleisli right identity", "kleisli(f, pure)(x) = f(x)";
    KleisliAssociativity, "Kleisli associativity",
        "kleisli(kleisli(f, g), h)(x) = kleisli(f, kleisli(g, h))(x)";

    LeftZero, "left zero", "zero().bind(f) = zero()";
    RightZero, "right zero", "p.bind(|_| zero()) = zero()";

    ChoiceLeftIdentity, "choice left identity", "zero() ⊕ p = p";
    ChoiceRightIdentity, "choice right identity", "p ⊕ zero() = p";
    ChoiceAssociativity, "choice associativity", "(p ⊕ q) ⊕ r = p ⊕ (q ⊕ r)";
    LeftDistribution, "left distribution", "(p ⊕ q).bind(f) = p.bind(f) ⊕ q.bind(f)";

    RightDistribution, "right distribution", "p.bind(|a| f(a) ⊕ g(a)) = p.bind(f) ⊕ p.bind(g)";
    LeftCatch, "left catch", "pure(x) ⊕ p = pure(x)";
    Commutativity, "commutativity", "p ⊕ q = q ⊕ p";
    Idempotence, "idempotence", "p ⊕ p = p";
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
