"""The lab's signing keys, as a manager looks after them."""
