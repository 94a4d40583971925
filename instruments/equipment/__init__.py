"""Customers and their instruments: the register, visits and due dates."""
