"""The visitor's sites: documents with a history, kept in their browser. Nothing here needs Streamlit."""
