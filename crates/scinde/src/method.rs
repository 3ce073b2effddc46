//! Enums of named algorithms.

macro_rules! methods {
    ($(#[$meta:meta])* $type:ident { $($(#[$doc:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$doc])* $variant,)*
        }

        impl $type {
            /// Every method.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self {
                    $(Self::$variant => $name,)*
                })
            }
        }

        /// Reads the name that `Display` writes.
        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                Self::ALL.iter().copied().find(|method| method.to_string().eq_ignore_ascii_case(text)).ok_or_else(|| {
                    let names = $crate::method::list(Self::ALL.iter());
                    $crate::Error::new($crate::ErrorKind::Syntax, format!("there is no method `{text}`; choose from {names}"))
                })
            }
        }
    };
}

pub(crate) use methods;

pub(crate) fn list(methods: impl Iterator<Item = impl ToString>) -> String {
    methods.map(|method| method.to_string()).collect::<Vec<_>>().join(", ")
}
