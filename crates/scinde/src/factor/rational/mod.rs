//! Factoring over Z and Q.

mod hensel;
mod squarefree;
