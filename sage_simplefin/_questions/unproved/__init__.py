"""Conjectures and estimates. No proved result uses anything here."""
