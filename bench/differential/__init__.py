"""The differential test: the same problems for Scinde and for its peers."""
