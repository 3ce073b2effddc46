//! Factoring over Z and Q.
