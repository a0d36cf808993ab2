"""What to do, why, and what more could be had. The way in is `review.review`."""
