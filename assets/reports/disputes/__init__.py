"""Opening disputes from a statement, moving them by later ones, changing them by hand, and writing their claims."""
