//! Certificates: an answer with the evidence for it, in a file that anyone can check.

mod format;
