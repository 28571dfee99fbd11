"""How text reaches a person: tables, counted nouns and progress bars."""
