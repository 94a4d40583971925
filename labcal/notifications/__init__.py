"""What each kind of mail says. It is worded just before it is sent, and dropped if it is no longer true."""
