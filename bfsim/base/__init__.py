"""What knows nothing of furnaces: schemas, records, frames, files, progress and shipped data."""
