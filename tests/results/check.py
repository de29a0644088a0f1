# Follows the manual's Python, and compares what that loaded with the sink's closed form.

x, y = np.meshgrid(grid["x"][0], grid["y"][:, 0])
assert x.shape == (41, 41) and (x == grid["x"]).all() and (y == grid["y"]).all()
p0 = np.exp(-(x**2 + y**2) / 2) / (2 * np.pi)
assert np.average(abs(q - (x + 1j * y) / np.sqrt(2)) ** 2, weights=p0) < 0.03**2
assert abs(grid["p0"] - p0).max() < 0.05 * p0.max()
assert grid["mode"] == 1 and grid["eigenvalue"] == lambda1 and abs(lambda1 - (-0.25 + 3j)) < 0.01
assert all((table[name] == grid[name].ravel()).all() for name in table.dtype.names)

points = np.load("points.npz")
assert points["phase"].shape == (1,) and abs(points["phase"][0] - np.arctan2(0.8, 0.6)) < 0.03

decays = np.load("decays.npz")
for way in "forward", "backward":
    time, re, im, fit_re, fit_im = (decays[f"{way}_{part}"] for part in ("time", "re", "im", "fit_re", "fit_im"))
    inside = ~np.isnan(fit_re)
    signal, fit = (re + 1j * im)[inside], (fit_re + 1j * fit_im)[inside]
    assert abs(signal - fit).max() < 0.1 * abs(signal).max()
    assert abs(np.polyfit(time[inside], np.log(abs(signal)), 1, w=abs(signal))[0] + 0.25) < 0.03
