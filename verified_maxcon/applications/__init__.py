"""Problems that reduce to convolutions: subsums and many vectors."""
