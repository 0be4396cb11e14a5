"""Cover: who could fill a schedule's gaps."""
