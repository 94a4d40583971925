"""The first page: what is whose to do, across all the apps."""
