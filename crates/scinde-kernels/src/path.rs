//! The choice of vector instructions, made at run time.

use crate::Lazy;

/// A set of vector instructions that this processor is known to have.
///
/// A value can only come from detection, which is what makes the kernels safe to call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Path(pub(crate) Instructions);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Path {
    /// The environment variable that forces a path by its name.
    pub const VARIABLE: &str = "SCINDE_VECTOR_PATH";

    /// Plain Rust, which runs everywhere.
    pub const PORTABLE: Path = Path(Instructions::Portable);

    /// Every path that this processor runs, slowest first.
    pub fn available() -> Vec<Path> {
        #[allow(unused_mut)]
        let mut paths = vec![Path::PORTABLE];
        #[cfg(target_arch = "x86_64")]
        {
            macro_rules! has {
                ($($feature:tt),*) => { $(std::arch::is_x86_feature_detected!($feature))&&* };
            }
            if has!("avx2", "fma", "bmi1", "bmi2", "lzcnt", "popcnt", "pclmulqdq") {
                paths.push(Path(Instructions::Avx2));
                if has!("avx512f", "avx512dq", "avx512bw", "avx512vl", "avx512ifma") {
                    paths.push(Path(Instructions::Avx512));
                }
            }
        }
        paths
    }

    /// The path that [`Path::VARIABLE`] names if the processor has it, and otherwise the fastest.
    #[inline]
    pub fn current() -> Path {
        static CURRENT: Lazy<Path> = Lazy::new();
        *CURRENT.get_or_init(|| {
            let paths = Path::available();
            let forced = std::env::var(Path::VARIABLE).unwrap_or_default();
            let named = paths.iter().find(|path| path.name().eq_ignore_ascii_case(forced.trim()));
            *named.or(paths.last()).unwrap_or(&Path::PORTABLE)
        })
    }

    /// This path's one of the values for `portable`, `avx2` and `avx512`.
    #[inline(always)]
    pub fn choose<T: Copy>(self, values: [T; 3]) -> T {
        values[self.0 as usize]
    }

    /// `portable`, `avx2` or `avx512`.
    pub fn name(self) -> &'static str {
        self.choose(["portable", "avx2", "avx512"])
    }
}

/// Evaluates `$body` in a function compiled for the instructions of `$path`, so that plain loops in it vectorise.
///
/// Whatever the body calls must be `#[inline(always)]` to be compiled along with it.
#[macro_export]
#[doc(hidden)]
macro_rules! vectorised {
    ($path:expr, $body:expr) => {
        $path.run(
            #[inline(always)]
            || $body,
        )
    };
}

impl Path {
    /// The function behind [`vectorised!`].
    #[doc(hidden)]
    #[inline(always)]
    pub fn run<T>(self, body: impl FnOnce() -> T) -> T {
        match self.0 {
            Instructions::Portable => with_portable(body),
            // SAFETY: a `Path` names only instructions that were detected.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { with_avx2(body) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => unsafe { with_avx512(body) },
        }
    }
}

#[inline(never)]
pub(crate) fn with_portable<T>(body: impl FnOnce() -> T) -> T {
    body()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt,pclmulqdq")]
pub(crate) fn with_avx2<T>(body: impl FnOnce() -> T) -> T {
    body()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt,pclmulqdq,avx512f,avx512dq,avx512bw,avx512vl,avx512ifma")]
pub(crate) fn with_avx512<T>(body: impl FnOnce() -> T) -> T {
    body()
}

/// Defines always-inlined methods whose bodies use intrinsics, on a type that is made only where its instructions
/// were detected.
#[cfg(target_arch = "x86_64")]
macro_rules! intrinsic_methods {
    ($($(#[$meta:meta])* fn $name:ident $(<const $n:ident: usize>)? ($($argument:tt)*) -> $result:ty $body:block)*) => {$(
        $(#[$meta])*
        #[inline(always)]
        fn $name $(<const $n: usize>)? ($($argument)*) -> $result {
            // SAFETY: the value that the method is called on shows that the instructions exist.
            #[allow(unused_unsafe)]
            unsafe { $body }
        }
    )*};
}

#[cfg(target_arch = "x86_64")]
pub(crate) use intrinsic_methods;

/// Evaluates `$body` with `$lanes` bound to the module's `Scalar`, `Doubles` or `Ifma`, as the path asks.
macro_rules! with_lanes_from {
    ($module:path, $path:expr, |$lanes:ident| $body:expr) => {{
        use $module as module;
        macro_rules! on {
            ($entry:ident, $type:ident) => {
                crate::path::$entry(
                    #[inline(always)]
                    || {
                        let $lanes = module::$type;
                        $body
                    },
                )
            };
        }
        match $path.0 {
            crate::path::Instructions::Portable => on!(with_portable, Scalar),
            // SAFETY: a `Path` names only instructions that were detected.
            #[cfg(target_arch = "x86_64")]
            crate::path::Instructions::Avx2 => unsafe { on!(with_avx2, Doubles) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            crate::path::Instructions::Avx512 => unsafe { on!(with_avx512, Ifma) },
        }
    }};
}

pub(crate) use with_lanes_from;
