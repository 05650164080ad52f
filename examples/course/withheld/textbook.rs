//! What chapters 1 to 3 get as `ambiparse`: the module `textbook`, less what they ask for.
//!
//! Its `Parser` is a type of its own, so no trait, operator or path leads to the real one's methods.
//! A withheld method is still declared, with a bound that nothing meets, for the sake of the message.
//! With the `cfg` `sequencing`, `bind` and all that is made of it are there, and `or_else` is not.

pub use whole::algebra;
#[cfg(sequencing)]
pub use whole::{first, mdo};

#[cfg(not(sequencing))]
#[macro_export]
macro_rules! mdo {
    ($($steps:tt)*) => {
        compile_error!("`mdo!` is made of `bind` and `map`, which are yours to write in chapter 2")
    };
}

pub mod prelude {
    pub use crate::algebra::{Applicative, Functor, Monad, MonadPlus, MonadZero};
    #[cfg(sequencing)]
    pub use crate::first;
    pub use crate::mdo;
}

mod sealed {
    #[diagnostic::on_unimplemented(
        message = "this is made of `bind`, `map` or `zip`, which are yours to write in chapter 2",
        label = "left out of this chapter's `Parser`",
        note = "call your own, as in `bind(p, f)`, or use `Parser::new` and `p.parse(input)`"
    )]
    pub trait Sequencing {}

    #[diagnostic::on_unimplemented(
        message = "`or_else` is yours to write in chapter 3",
        label = "left out of this chapter's `Parser`",
        note = "write it with `Parser::new`; other tasks can then call yours, as `or_else(p, q)`"
    )]
    pub trait OrElse {}

    #[cfg(sequencing)]
    impl<T> Sequencing for T {}
    #[cfg(not(sequencing))]
    impl<T> OrElse for T {}
}

pub mod textbook {
    use std::fmt;
    use std::ops::{Add, BitOr, Shl, Shr};

    use whole::algebra::Value;
    use whole::textbook as real;

    use crate::sealed::{OrElse, Sequencing};

    #[derive(Clone)]
    pub struct Parser<T>(real::Parser<T>);

    impl<T: Value> Parser<T> {
        pub fn new(function: impl Fn(&str) -> Vec<(T, &str)> + 'static) -> Self {
            Parser(real::Parser::new(function))
        }

        pub fn parse<'a>(&self, input: &'a str) -> Vec<(T, &'a str)> {
            self.0.parse(input)
        }

        pub fn bind<U: Value>(self, f: impl Fn(T) -> Parser<U> + 'static) -> Parser<U>
        where
            T: Sequencing,
        {
            Parser(self.0.bind(move |value| f(value).0))
        }

        pub fn map<U: Value>(self, f: impl Fn(T) -> U + 'static) -> Parser<U>
        where
            T: Sequencing,
        {
            Parser(self.0.map(f))
        }

        pub fn zip<U: Value>(self, other: Parser<U>) -> Parser<(T, U)>
        where
            T: Sequencing,
        {
            Parser(self.0.zip(other.0))
        }

        pub fn or_else(self, other: Self) -> Self
        where
            T: OrElse,
        {
            Parser(self.0.or_else(other.0))
        }

        pub fn plus(self, other: Self) -> Self {
            Parser(self.0.plus(other.0))
        }

        pub fn first(self) -> Self {
            Parser(self.0.first())
        }

        pub fn many(self) -> Parser<Vec<T>> {
            Parser(self.0.many())
        }

        pub fn many_all(self) -> Parser<Vec<T>> {
            Parser(self.0.many_all())
        }

        pub fn sep_by<S: Value>(self, separator: Parser<S>) -> Parser<Vec<T>> {
            Parser(self.0.sep_by(separator.0))
        }
    }

    pub fn pure<T: Value>(value: T) -> Parser<T> {
        Parser(real::pure(value))
    }

    pub fn zero<T: Value>() -> Parser<T> {
        Parser(real::zero())
    }

    pub fn item() -> Parser<char> {
        Parser(real::item())
    }

    pub fn sat(test: impl Fn(char) -> bool + 'static) -> Parser<char> {
        Parser(real::sat(test))
    }

    pub fn char(expected: char) -> Parser<char> {
        Parser(real::char(expected))
    }

    pub fn string(text: &str) -> Parser<String> {
        Parser(real::string(text))
    }

    pub fn fix<T: Value>(f: impl Fn(Parser<T>) -> Parser<T> + Clone + 'static) -> Parser<T> {
        Parser(real::fix(move |me| f(Parser(me)).0))
    }

    impl<T: Value> Add for Parser<T> {
        type Output = Self;

        fn add(self, other: Self) -> Self {
            Parser(self.0 + other.0)
        }
    }

    impl<T: Value> BitOr for Parser<T> {
        type Output = Self;

        fn bitor(self, other: Self) -> Self {
            Parser(self.0 | other.0)
        }
    }

    impl<T: Value, U: Value + Sequencing> Shl<Parser<U>> for Parser<T> {
        type Output = Self;

        fn shl(self, other: Parser<U>) -> Self {
            Parser(self.0 << other.0)
        }
    }

    impl<T: Value, U: Value + Sequencing> Shr<Parser<U>> for Parser<T> {
        type Output = Parser<U>;

        fn shr(self, other: Parser<U>) -> Parser<U> {
            Parser(self.0 >> other.0)
        }
    }

    impl<T> fmt::Debug for Parser<T> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0.fmt(f)
        }
    }

    #[cfg(sequencing)]
    pub use instances::Family;

    #[cfg(sequencing)]
    mod instances {
        use whole::algebra::{Applicative, Functor, Instance, Monad, MonadPlus, MonadZero, Value};

        use super::Parser;

        #[derive(Clone, Copy, Debug)]
        pub struct Family;

        impl<T: Value> Instance for Parser<T> {
            type Value = T;
            type Family = Family;
        }

        impl Functor for Family {
            type Of<T: Value> = Parser<T>;

            fn map<A: Value, B: Value>(m: Parser<A>, f: impl Fn(A) -> B + 'static) -> Parser<B> {
                m.map(f)
            }
        }

        impl Applicative for Family {
            fn pure<A: Value>(value: A) -> Parser<A> {
                super::pure(value)
            }

            fn map2<A: Value, B: Value, C: Value>(
                a: Parser<A>,
                b: Parser<B>,
                f: impl Fn(A, B) -> C + 'static,
            ) -> Parser<C> {
                a.zip(b).map(move |(a, b)| f(a, b))
            }
        }

        impl Monad for Family {
            fn bind<A: Value, B: Value>(
                m: Parser<A>,
                f: impl Fn(A) -> Parser<B> + 'static,
            ) -> Parser<B> {
                m.bind(f)
            }
        }

        impl MonadZero for Family {
            fn zero<A: Value>() -> Parser<A> {
                super::zero()
            }
        }

        impl MonadPlus for Family {
            fn plus<A: Value>(a: Parser<A>, b: Parser<A>) -> Parser<A> {
                a + b
            }
        }
    }
}
