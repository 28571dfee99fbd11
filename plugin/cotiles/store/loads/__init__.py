"""What is known of each load: how it compares with the graph, its record, and its way back."""
