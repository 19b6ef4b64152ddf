"""What the work costs, and the memory and workers that it runs on."""
