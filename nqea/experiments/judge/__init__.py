"""What an experiment's runs show: tables, tests and verdicts."""
