"""All that is known of one object, and the figures: for commands, pages and Python alike."""
