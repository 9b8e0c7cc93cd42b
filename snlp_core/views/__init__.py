"""Pictures of the data, shared by the app and the exports. No mathematics imports this."""
