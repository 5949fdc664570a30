"""What a certificate does not vouch for. It proves the minimum among the species offered, and nothing about those."""
