"""The uncertainty evaluation that a lab shows its assessor, made from a procedure and one session."""
