// Numbers quoted from Caporin, Di Fonzo and Girolimetto (2023). "index" is the DJIA; "stocks" are its 26 constituents.
using System.Collections.Generic;

static class Published
{
    const double NaN = double.NaN;

    // Tables 4 and 8: loss ratios to HAR. MSE at 1, 5 and 22 days, then QLIKE.
    public static readonly Dictionary<string, double[]> Ratios = new()
    {
        ["index SV"] = [1.028, 1.017, 1.003, 0.973, 0.997, 0.928],
        ["index SV-bu"] = [0.960, 0.972, 1.005, 1.010, 0.237, 0.748],
        ["index SV-shr"] = [0.976, 0.991, 1.002, 0.983, 0.233, 0.728],
        ["index PV(3)"] = [0.816, 1.077, 1.025, 2.272, 0.977, 0.962],
        ["index PV(3)-bu"] = [0.924, 0.957, 1.009, 1.001, 0.235, 0.596],
        ["index PV(3)-shr"] = [0.833, 1.015, 1.015, 0.945, 0.225, 0.596],
        ["index TSV-bu"] = [0.824, 0.801, 1.099, 1.085, 0.249, 0.385],
        ["index TSV-shr"] = [0.869, 0.878, 0.965, 1.011, 0.236, 0.379],
        ["index TPV(3)-bu"] = [0.822, 0.795, 1.103, 1.090, 0.250, 0.386],
        ["index TPV(3)-shr"] = [0.808, 0.925, 0.939, 0.971, 0.227, 0.374],
        ["stocks SV"] = [1.016, 1.008, 1.001, 1.092, 0.998, 0.993],
        ["stocks SV-bu"] = [0.964, 0.992, 0.998, 0.921, 0.977, 0.971],
        ["stocks SV-shr"] = [0.980, 0.996, 0.998, 0.899, 0.947, 0.960],
        ["stocks PV(3)"] = [0.899, 0.976, 1.010, 1.364, 1.025, 1.055],
        ["stocks PV(3)-bu"] = [0.943, 0.982, 0.995, 0.900, 0.895, 0.945],
        ["stocks PV(3)-shr"] = [0.896, 0.964, 0.994, 0.833, 0.824, 0.916],
        ["stocks TSV-bu"] = [0.991, 1.054, 1.019, 0.893, 0.908, 0.875],
        ["stocks TSV-shr"] = [0.987, 1.007, 0.984, 0.850, 0.861, 0.853],
        ["stocks TPV(3)-bu"] = [0.982, 1.039, 1.012, 0.894, 0.902, 0.868],
        ["stocks TPV(3)-shr"] = [0.924, 0.967, 0.965, 0.805, 0.793, 0.824],
    };

    // Tables 5 to 7, by horizon. The models are HAR, SV, PV(3), SV-bu, PV(3)-bu, SV-shr and PV(3)-shr.
    public static readonly Dictionary<string, double[]> Tests = new()
    {
        ["1 index MSE mean"] = [6.352, 6.527, 5.184, 6.099, 5.867, 6.202, 5.293],
        ["1 index MSE HAR"] = [NaN, 0.785, 0.168, 0.142, 0.075, 0.119, 0.066],
        ["1 index MSE SV"] = [NaN, NaN, 0.131, 0.148, 0.079, 0.115, 0.044],
        ["1 index MSE PV(3)"] = [NaN, NaN, NaN, 0.800, 0.759, 0.821, 0.579],
        ["1 index MSE MCS"] = [0.264, 0.224, 1.000, 0.358, 0.431, 0.292, 0.713],
        ["1 index QLIKE mean"] = [0.216, 0.210, 0.491, 0.218, 0.217, 0.212, 0.204],
        ["1 index QLIKE HAR"] = [NaN, 0.004, 0.908, 0.692, 0.528, 0.176, 0.008],
        ["1 index QLIKE SV"] = [NaN, NaN, 0.911, 0.988, 0.956, 0.796, 0.031],
        ["1 index QLIKE PV(3)"] = [NaN, NaN, NaN, 0.098, 0.097, 0.093, 0.087],
        ["1 index QLIKE MCS"] = [0.155, 0.122, 0.192, 0.030, 0.162, 0.028, 1.000],
        ["1 stocks MSE mean"] = [39.595, 40.993, 36.374, 37.805, 36.947, 38.970, 35.553],
        ["1 stocks MSE HAR"] = [NaN, 0, 0, 1, 2, 1, 2],
        ["1 stocks MSE SV"] = [NaN, NaN, 0, 0, 1, 5, 2],
        ["1 stocks MSE PV(3)"] = [NaN, NaN, NaN, 1, 1, 2, 1],
        ["1 stocks MSE MCS"] = [23, 19, 26, 20, 25, 22, 26],
        ["1 stocks QLIKE mean"] = [0.185, 0.214, 0.269, 0.170, 0.165, 0.165, 0.151],
        ["1 stocks QLIKE HAR"] = [NaN, 2, 1, 2, 4, 7, 19],
        ["1 stocks QLIKE SV"] = [NaN, NaN, 1, 6, 7, 10, 20],
        ["1 stocks QLIKE PV(3)"] = [NaN, NaN, NaN, 7, 8, 8, 10],
        ["1 stocks QLIKE MCS"] = [10, 8, 19, 6, 4, 6, 26],
        ["5 index MSE mean"] = [5.109, 5.195, 5.503, 4.966, 4.888, 5.064, 5.185],
        ["5 index MSE HAR"] = [NaN, 0.774, 0.833, 0.021, 0.007, 0.235, 0.613],
        ["5 index MSE SV"] = [NaN, NaN, 0.783, 0.054, 0.023, 0.049, 0.485],
        ["5 index MSE PV(3)"] = [NaN, NaN, NaN, 0.105, 0.077, 0.139, 0.027],
        ["5 index MSE MCS"] = [0.408, 0.369, 0.369, 0.090, 1.000, 0.288, 0.443],
        ["5 index QLIKE mean"] = [0.930, 0.927, 0.908, 0.220, 0.219, 0.217, 0.209],
        ["5 index QLIKE HAR"] = [NaN, 0.000, 0.441, 0.008, 0.008, 0.008, 0.007],
        ["5 index QLIKE SV"] = [NaN, NaN, 0.449, 0.008, 0.008, 0.008, 0.007],
        ["5 index QLIKE PV(3)"] = [NaN, NaN, NaN, 0.007, 0.007, 0.007, 0.006],
        ["5 index QLIKE MCS"] = [0.462, 0.486, 0.140, 0.006, 0.104, 0.016, 1.000],
        ["5 stocks MSE mean"] = [25.109, 25.371, 22.936, 24.804, 24.433, 24.923, 22.753],
        ["5 stocks MSE HAR"] = [NaN, 0, 1, 2, 9, 4, 2],
        ["5 stocks MSE SV"] = [NaN, NaN, 1, 2, 4, 4, 3],
        ["5 stocks MSE PV(3)"] = [NaN, NaN, NaN, 0, 0, 0, 0],
        ["5 stocks MSE MCS"] = [26, 22, 26, 25, 26, 24, 26],
        ["5 stocks QLIKE mean"] = [0.186, 0.187, 0.201, 0.181, 0.161, 0.174, 0.147],
        ["5 stocks QLIKE HAR"] = [NaN, 6, 7, 4, 8, 9, 24],
        ["5 stocks QLIKE SV"] = [NaN, NaN, 7, 2, 4, 3, 21],
        ["5 stocks QLIKE PV(3)"] = [NaN, NaN, NaN, 2, 4, 2, 8],
        ["5 stocks QLIKE MCS"] = [11, 13, 22, 9, 6, 9, 24],
        ["22 index MSE mean"] = [4.424, 4.436, 4.533, 4.448, 4.463, 4.434, 4.488],
        ["22 index MSE HAR"] = [NaN, 0.613, 0.851, 0.631, 0.683, 0.569, 0.780],
        ["22 index MSE SV"] = [NaN, NaN, 0.843, 0.575, 0.646, 0.478, 0.765],
        ["22 index MSE PV(3)"] = [NaN, NaN, NaN, 0.209, 0.257, 0.158, 0.225],
        ["22 index MSE MCS"] = [1.000, 0.869, 0.727, 0.841, 0.841, 0.761, 0.811],
        ["22 index QLIKE mean"] = [0.973, 0.902, 0.936, 0.727, 0.580, 0.708, 0.580],
        ["22 index QLIKE HAR"] = [NaN, 0.160, 0.150, 0.027, 0.002, 0.016, 0.002],
        ["22 index QLIKE SV"] = [NaN, NaN, 0.830, 0.049, 0.004, 0.028, 0.003],
        ["22 index QLIKE PV(3)"] = [NaN, NaN, NaN, 0.031, 0.002, 0.017, 0.002],
        ["22 index QLIKE MCS"] = [0.314, 0.437, 0.453, 0.135, 1.000, 0.323, 0.951],
        ["22 stocks MSE mean"] = [14.243, 14.277, 14.316, 14.205, 14.231, 14.207, 14.122],
        ["22 stocks MSE HAR"] = [NaN, 1, 2, 2, 4, 3, 3],
        ["22 stocks MSE SV"] = [NaN, NaN, 2, 1, 2, 2, 2],
        ["22 stocks MSE PV(3)"] = [NaN, NaN, NaN, 3, 2, 3, 6],
        ["22 stocks MSE MCS"] = [24, 24, 24, 24, 25, 23, 24],
        ["22 stocks QLIKE mean"] = [0.269, 0.268, 0.292, 0.262, 0.255, 0.259, 0.247],
        ["22 stocks QLIKE HAR"] = [NaN, 5, 6, 4, 10, 6, 22],
        ["22 stocks QLIKE SV"] = [NaN, NaN, 5, 3, 6, 4, 17],
        ["22 stocks QLIKE PV(3)"] = [NaN, NaN, NaN, 8, 10, 9, 14],
        ["22 stocks QLIKE MCS"] = [18, 19, 24, 13, 15, 13, 24],
    };

    // Appendix table 3: one-day ratios in 2007-10, 2011-14, 2015-19 and 2020-22; MSE, then QLIKE.
    // The printed headers do not fit the columns; this order is the one that appendix tables 9 to 12 confirm.
    public static readonly Dictionary<string, double[]> Periods = new()
    {
        ["index PV(3)"] = [0.775, 0.921, 0.997, 1.059, 2.691, 1.073, 0.873, 6.045],
        ["index PV(3)-bu"] = [0.922, 1.036, 0.947, 0.911, 1.023, 1.076, 1.004, 0.874],
        ["index PV(3)-shr"] = [0.812, 0.944, 0.934, 0.947, 0.941, 1.047, 0.902, 0.902],
        ["index SV"] = [1.024, 0.991, 1.069, 1.048, 0.978, 0.986, 0.968, 0.962],
        ["index SV-bu"] = [0.962, 1.055, 0.966, 0.923, 1.024, 1.069, 1.021, 0.897],
        ["index SV-shr"] = [0.976, 1.022, 0.997, 0.960, 0.997, 1.027, 0.989, 0.896],
        ["index TPV(3)-bu"] = [0.799, 1.148, 0.911, 0.916, 1.092, 1.265, 1.075, 0.893],
        ["index TPV(3)-shr"] = [0.787, 0.992, 0.900, 0.915, 0.967, 1.095, 0.944, 0.874],
        ["index TSV-bu"] = [0.801, 1.151, 0.914, 0.923, 1.085, 1.245, 1.074, 0.906],
        ["index TSV-shr"] = [0.856, 1.066, 0.930, 0.923, 1.020, 1.109, 1.011, 0.873],
        ["stocks PV(3)"] = [0.938, 0.973, 0.836, 1.097, 1.421, 1.046, 1.344, 1.035],
        ["stocks PV(3)-bu"] = [0.953, 0.993, 0.950, 0.994, 1.003, 1.010, 0.990, 0.709],
        ["stocks PV(3)-shr"] = [0.916, 0.927, 0.874, 1.030, 0.939, 0.970, 0.898, 0.704],
        ["stocks SV"] = [0.993, 1.022, 1.005, 1.073, 1.124, 1.076, 1.080, 0.963],
        ["stocks SV-bu"] = [0.967, 1.000, 0.973, 0.998, 1.000, 1.007, 1.006, 0.779],
        ["stocks SV-shr"] = [0.970, 0.985, 0.979, 1.029, 0.992, 0.988, 0.987, 0.742],
        ["stocks TPV(3)-bu"] = [1.027, 1.063, 0.859, 1.011, 1.029, 1.134, 1.030, 0.641],
        ["stocks TPV(3)-shr"] = [0.963, 0.963, 0.848, 0.991, 0.923, 1.013, 0.918, 0.606],
        ["stocks TSV-bu"] = [1.028, 1.060, 0.867, 1.023, 1.019, 1.119, 1.029, 0.656],
        ["stocks TSV-shr"] = [1.009, 1.014, 0.907, 0.997, 0.959, 1.041, 0.991, 0.632],
    };

    // One number, or null where the paper has none.
    public static double? At(Dictionary<string, double[]> table, string row, int column) =>
        table.TryGetValue(row, out var values) && !double.IsNaN(values[column]) ? values[column] : null;
}
