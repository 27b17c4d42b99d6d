"""One progress bar for every long run."""

from tqdm import tqdm


class _Bar(tqdm):
    monitor_interval = 0  # the monitor is a thread, and a browser's Python has none


def progress_bar(total: int, unit: str) -> tqdm:
    """A bar on standard error that appears only after two seconds. TQDM_DISABLE=1 hides it."""
    return _Bar(total=total, unit=f" {unit}", delay=2, leave=False)
