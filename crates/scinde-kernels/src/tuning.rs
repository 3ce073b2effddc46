//! Cutoffs that are constants in an ordinary build, and that `bench/tune` can scale in a build with `--cfg tuning`.

/// Declares each `name(arguments) -> number = value;` as an inlined function.
#[macro_export]
#[doc(hidden)]
macro_rules! cutoffs {
    ($($(#[$meta:meta])* $name:ident($($argument:ident: $type:ty),*) -> $number:ty = $value:expr;)*) => {$(
        $(#[$meta])*
        #[inline(always)]
        pub(crate) fn $name($($argument: $type),*) -> $number {
            $crate::scaled!($name, $number, $value)
        }
    )*};
}

#[cfg(not(tuning))]
#[macro_export]
#[doc(hidden)]
macro_rules! scaled {
    ($name:ident, $number:ty, $value:expr) => {
        $value
    };
}

/// A whole number is rounded up, so that none but 0 becomes 0.
#[cfg(tuning)]
#[macro_export]
#[doc(hidden)]
macro_rules! scaled {
    ($name:ident, $number:ty, $value:expr) => {{
        static FACTOR: std::sync::LazyLock<f64> =
            std::sync::LazyLock::new(|| $crate::tuning::factor(stringify!($name)));
        let value: $number = $value;
        let exact = value as f64 * *FACTOR;
        let scaled = exact as $number;
        scaled + <$number>::from((scaled as f64) < exact)
    }};
}

/// The factor that `SCINDE_CUTOFFS=name=factor,...` gives a cutoff, or 1. A cutoff that is named there says on the
/// standard error that it was consulted.
#[cfg(tuning)]
pub fn factor(name: &str) -> f64 {
    let settings = std::env::var("SCINDE_CUTOFFS").unwrap_or_default();
    let Some(factor) = settings.split(',').find_map(|setting| setting.strip_prefix(name)?.strip_prefix('=')) else {
        return 1.0;
    };
    eprintln!("consulted {name}");
    factor.parse().expect("the factor of a cutoff is a number")
}
