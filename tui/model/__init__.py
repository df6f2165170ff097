"""The state, and the runs of core that panes share."""
