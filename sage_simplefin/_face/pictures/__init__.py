"""All the drawing. Nothing else imports Sage's plotting."""
