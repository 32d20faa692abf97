//! Plans and days for other programs, and for the crew.
