//! `+`, `-` and `*` on integers, owned or borrowed. There is no `/`, which could only panic on zero.

use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::Integer;

macro_rules! operator {
    ($trait:ident $method:ident, $assign_trait:ident $assign_method:ident) => {
        impl $trait for Integer {
            type Output = Integer;
            #[inline]
            fn $method(self, other: Integer) -> Integer {
                Integer(self.0.$method(other.0))
            }
        }

        impl $trait<&Integer> for Integer {
            type Output = Integer;
            #[inline]
            fn $method(self, other: &Integer) -> Integer {
                Integer(self.0.$method(&other.0))
            }
        }

        impl $trait<Integer> for &Integer {
            type Output = Integer;
            #[inline]
            fn $method(self, other: Integer) -> Integer {
                Integer((&self.0).$method(other.0))
            }
        }

        impl $trait for &Integer {
            type Output = Integer;
            #[inline]
            fn $method(self, other: &Integer) -> Integer {
                Integer((&self.0).$method(&other.0))
            }
        }

        impl $assign_trait for Integer {
            #[inline]
            fn $assign_method(&mut self, other: Integer) {
                self.0.$assign_method(other.0);
            }
        }

        impl $assign_trait<&Integer> for Integer {
            #[inline]
            fn $assign_method(&mut self, other: &Integer) {
                self.0.$assign_method(&other.0);
            }
        }
    };
}

operator!(Add add, AddAssign add_assign);
operator!(Sub sub, SubAssign sub_assign);

macro_rules! product {
    ($($left:ty, $right:ty;)*) => {$(
        impl Mul<$right> for $left {
            type Output = Integer;
            #[inline]
            fn mul(self, other: $right) -> Integer {
                super::huge::product(&self, &other)
            }
        }
    )*};
}

product!(Integer, Integer; Integer, &Integer; &Integer, Integer; &Integer, &Integer;);

impl MulAssign for Integer {
    #[inline]
    fn mul_assign(&mut self, other: Integer) {
        *self = &*self * other;
    }
}

impl MulAssign<&Integer> for Integer {
    #[inline]
    fn mul_assign(&mut self, other: &Integer) {
        *self = &*self * other;
    }
}

impl Neg for Integer {
    type Output = Integer;
    #[inline]
    fn neg(self) -> Integer {
        Integer(-self.0)
    }
}

impl Neg for &Integer {
    type Output = Integer;
    #[inline]
    fn neg(self) -> Integer {
        Integer(-&self.0)
    }
}
