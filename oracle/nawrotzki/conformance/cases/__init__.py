"""The instances that an implementation is tested on, and the requests for each."""
