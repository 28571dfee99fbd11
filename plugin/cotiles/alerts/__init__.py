"""Tells a webhook, Slack or mail of what happens in the graph. `docs/alerts.md` has the rules."""
