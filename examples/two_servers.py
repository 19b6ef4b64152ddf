"""Bound the delay of one of two flows through two servers, and draw the plot of docs/netcalc.md."""

from pathlib import Path

from verified_maxcon import netcalc as nc

PICTURE = Path(__file__).parents[1] / "docs" / "images" / "curves.png"


def main() -> None:
    # Times are in ms, and amounts in kbit.
    sensor = nc.Curve.staircase(height=6, period=10)
    video = nc.Curve.token_bucket(rate=1, burst=4)
    switch = nc.Curve.rate_latency(rate=5, latency=1)
    radio = nc.Curve([(0, 0, 0, 0), (3, 0, 0, 5)], period=5, increment=10)

    # At each server, a flow gets at least what the other flow leaves.
    video_left_over = nc.left_over(switch, sensor)
    video_at_radio = nc.deconvolve(video, video_left_over)
    at_switch = nc.left_over(switch, video)
    at_radio = nc.left_over(radio, video_at_radio)
    path = nc.convolve(at_switch, at_radio)
    delay = nc.horizontal_deviation(sensor, path).value
    backlog = nc.vertical_deviation(sensor, path).value
    print(f"delay {delay} ms, backlog {backlog} kbit")

    ax = sensor.plot(40, label="the sensor's arrival curve")
    path.plot(40, ax=ax, label="the service left to it along the path")
    # The first packet waits longest, and the backlog is greatest just after the second arrives.
    arrow = {"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0}
    first = sensor.right_limit(0)
    ax.annotate("", (0, first - 0.3), (float(delay), first - 0.3), arrowprops=arrow)
    ax.text(2, first - 1.8, f"delay {float(delay):g}")
    second = sensor.right_limit(10)
    ax.annotate("", (10.3, second), (10.3, float(second - backlog)), arrowprops=arrow)
    ax.text(10.8, second - 2, f"backlog {float(backlog):g}")
    ax.set(xlabel="time (ms)", ylabel="amount (kbit)")
    ax.figure.savefig(PICTURE, dpi=120)


if __name__ == "__main__":
    main()
