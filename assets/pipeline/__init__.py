"""The only place that knows the order of a run's steps."""

from assets.common.old_names import names_moved_from

__getattr__ = names_moved_from(__name__)
