"""One file a revision, named NNNN_subject.py for its number."""
