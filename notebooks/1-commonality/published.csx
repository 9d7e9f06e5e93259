// Numbers quoted from Zhang, Zhang, Cucuringu and Qian (2023), version of 28 February. They are shown beside ours and enter no result.
using System.Globalization;

static class Published
{
    public static readonly string[] Horizons = ["10-min", "30-min", "65-min", "1-day"];

    // MSE and QLIKE at each horizon, then RU and RU-TC. A dash, or a short line, marks what is illegible in our copy or not reported.
    // In tables 5 and 6 the horizons are those of the inputs, and the 1-day place holds the traditional model.
    const string Scores = """
        table-3, SARIMA Single: 1.319 .617 .524 .338 .362 .231 .268 .190 2.095 1.473 3.041 2.624 3.314 2.861 3.550 3.515
        table-3, HAR-D Single: 1.013 .484 .332 .222 .270 .190 .269 .190 2.690 2.065 3.457 3.040 3.542 3.095 3.548 3.515
        table-3, HAR-D Universal: 1.021 .518 .333 .230 .270 .191 .269 .190 2.574 1.975 3.429 3.016 3.541 3.095 3.547 3.514
        table-3, HAR-D Augmented: .995 .453 .323 .227 .262 .186 .257 .180 2.790 2.280 3.428 3.022 3.552 3.107 3.571 3.536
        table-3, OLS Single: 1.009 .490 .307 .222 .251 .176 .263 .192 2.660 1.901 3.506 3.027 3.579 3.118 3.543 3.504
        table-3, OLS Universal: 1.008 .507 .307 .221 .250 .175 .260 .191 2.601 2.039 3.432 2.984 3.580 3.127 3.546 3.513
        table-3, OLS Augmented: .962 .430 .293 .204 .241 .171 .254 .178 2.845 2.271 3.485 3.036 3.587 3.130 3.576 3.536
        table-3, LASSO Single: 1.053 .492 .325 .224 .252 .180 .263 .195 2.631 1.893 3.526 3.061 3.567 3.108 - 3.501
        table-3, LASSO Universal: 1.012 .511 .309 .222 .251 .176 .261 .192 2.593 2.044 3.432 2.989 3.578 3.126 - 3.512
        table-3, LASSO Augmented: .961 .428 .293 .204 .242 .172 .255 .179 2.852 2.292 3.487 3.046 3.586 3.132 3.575 3.537
        table-3, Trees Single: 1.047 .539 .345 .236 .297 .201 .358 .217 2.492 1.552 3.408 2.888 3.520 3.039 3.508 3.449
        table-3, Trees Universal: .968 .417 .290 .191 .242 .170 .268 .192 2.890 2.200 3.532 3.067 3.592 3.116 3.546 3.505
        table-3, Trees Augmented: .968 .422 .297 .190 .249 .174 .285 .187 2.864 2.212 3.545 3.083 3.581 3.109 3.571 3.524
        table-3, MLP Universal: .947 .397 .284 .181 .232 .163 .260 .191 2.952 2.380 3.564 3.119 3.607 3.139 3.543 3.506
        table-3, MLP Augmented: .945 .386 .280 .179 .229 .162 .257 .180 2.993 2.442 3.569 3.126 3.609 3.145 3.571 3.534
        table-3, LSTM Universal: .950 .393 .287 .179 .232 .162 .261 .188
        table-3, LSTM Augmented: .934 .376 .279 .171 .229 .160 .258 .182
        table-4, OLS Single: .664 .372 .329 .219 .287 .205 .348 .254 3.107 1.996 3.475 2.672 3.503 2.715 3.385 3.320
        table-4, OLS Universal: .678 .410 .328 .223 .286 .206 .343 .260 2.988 2.280 3.461 2.700 3.498 2.712 3.363 3.298
        table-4, OLS Augmented: .639 .359 .317 .222 .278 .208 .327 .249 3.138 2.355 3.459 2.710 3.487 2.712 3.389 3.311
        table-4, LASSO Universal: .683 .419 .330 .225 .286 .207 .344 .261 2.959 2.270 3.457 2.704 3.496 2.712 3.359 3.296
        table-4, LASSO Augmented: .639 .359 .317 .222 .278 .208 .327 .249 3.137 2.376 3.458 2.720 3.485 2.716 3.389 3.315
        table-4, Trees Universal: .655 .476 .314 .206 .278 .201 .353 .266 2.688 1.640 3.510 2.711 3.511 2.701 3.349 3.269
        table-4, Trees Augmented: .654 .509 .320 .221 .282 .206 .364 .255 2.563 1.578 3.464 2.688 3.495 2.680 3.388 3.302
        table-4, MLP Universal: .623 .328 .306 .203 .266 .193 .342 .266 3.233 2.396 3.515 2.736 3.529 2.730 3.340 3.266
        table-4, MLP Augmented: .623 .332 .301 .203 .263 .194 .329 .252 3.221 2.444 3.514 2.749 3.522 2.735 3.378 3.302
        table-4, LSTM Universal: .637 .348 .311 .211 .267 .195 .339 .265
        table-4, LSTM Augmented: .622 .326 .303 .205 .263 .194 .332 .255
        table-5, HAR Single: .259 .189 .252 .185 .252 .185 .269 .190 3.558 3.524 3.567 3.533 3.566 3.531 3.548 3.515
        table-5, HAR Universal: .270 .197 .255 .187 .253 .186 .269 .190 3.539 3.521 3.563 3.534 3.565 3.532 3.547 3.514
        table-5, HAR Augmented: .256 .179 .249 .174 .249 .175 .257 .180 3.562 3.532 3.573 3.541 3.570 3.536 3.571 3.536
        table-5, OLS Single: .255 .186 .252 .186 .253 .186 .263 .192 3.565 3.526 3.565 3.530 3.564 3.529 3.543 3.504
        table-5, OLS Universal: .253 .186 .252 .187 .252 .186 .260 .191 3.565 3.534 3.564 3.535 3.565 3.533 3.546 3.513
        table-5, OLS Augmented: .249 .173 .248 .173 .249 .173 .254 .178 3.581 3.548 3.583 3.551 3.583 3.547 3.576 3.536
        table-5, LASSO Single: .262 .194 .251 .185 .253 .186 .263 .195 3.561 3.526 3.565 3.531 3.564 3.529 - 3.501
        table-5, LASSO Universal: .261 .191 .248 .187 .248 .186 .261 .192 3.561 3.524 3.564 3.535 3.573 3.536 - 3.512
        table-5, LASSO Augmented: .273 .203 .247 .173 .247 .173 .255 .179 3.551 3.515 3.565 3.531 3.585 3.548 3.575 3.537
        table-5, Trees Single: .323 .204 .330 .201 .332 .200 .358 .217 3.532 3.474 3.545 3.486 3.550 3.489 3.508 3.449
        table-5, Trees Universal: .261 .177 .257 .173 .257 .173 .268 .192 3.584 3.532 3.593 3.543 3.590 3.547 3.546 3.505
        table-5, Trees Augmented: .264 .179 .261 .176 .266 .176 .285 .187 3.579 3.527 3.586 3.535 3.589 3.538 3.571 3.524
        table-5, MLP Universal: .243 .171 .242 .171 .246 .172 .260 .191 3.586 3.543 3.592 3.549 3.593 3.550 3.543 3.506
        table-5, MLP Augmented: .247 .174 .246 .175 .247 .176 .257 .180 3.562 3.521 3.583 3.541 3.581 3.540 3.571 3.534
        table-5, LSTM Universal: .247 .174 .244 .171 .244 .171 .261 .188
        table-5, LSTM Augmented: .258 .184 .249 .175 .250 .176 .258 .182
        table-6, SHAR Single: .277 .191 .257 .178 .253 .176 .261 .183 3.528 3.497 3.559 3.525 3.563 3.529 3.548 3.515
        table-6, SHAR Universal: .285 .198 .263 .183 .255 .178 .261 .182 3.510 3.499 3.548 3.525 3.560 3.529 3.550 3.516
        table-6, SHAR Augmented: .261 .181 .253 .175 .250 .174 .254 .178 3.563 3.533 3.576 3.545 3.578 3.545 3.571 3.537
        table-6, HARQ Single: .264 .204 .254 .178 .253 .176 .256 .179 3.467 3.425 3.556 3.520 3.564 3.528 3.557 3.525
        table-6, HARQ Universal: .253 .176 .253 .176 .254 .176 .257 .179 3.564 3.530 3.564 3.530 3.564 3.530 3.558 3.525
        table-6, HARQ Augmented: .251 .174 .248 .172 .250 .174 .253 .176 3.580 3.544 3.583 3.546 3.578 3.541 3.575 3.538
        table-b2, MLP1 Universal: .949 .398 .286 .182 .234 .164 .261 .191
        table-b2, MLP1 Augmented: .947 .388 .281 .181 .229 .162 .257 .181
        table-b2, MLP2 Universal: .948 .398 .284 .182 .232 .164 .260 .190
        table-b2, MLP2 Augmented: .947 .387 .281 .180 .229 .163 .256 .180
        table-b2, MLP3 Universal: .947 .397 .284 .181 .232 .163 .260 .191
        table-b2, MLP3 Augmented: .945 .386 .280 .179 .229 .162 .257 .180
        table-b2, LSTM1 Universal: .956 .398 .293 .190 .232 .163 .262 .189
        table-b2, LSTM1 Augmented: .938 .383 .286 .181 .230 .161 .259 .182
        table-b2, LSTM2 Universal: .950 .393 .287 .179 .232 .162 .261 .188
        table-b2, LSTM2 Augmented: .934 .376 .279 .171 .229 .160 .258 .182
        table-b2, LSTM3 Universal: .949 .392 .286 .178 .232 .163 .260 .187
        table-b2, LSTM3 Augmented: .933 .376 .280 .171 .229 .161 .256 .181
        table-d1, Weekly Single: 1.013 .483 .332 .221 .270 .190 .267 .188 2.694 2.069 3.459 3.042 3.543 3.096 3.551 3.518
        table-d1, Weekly Universal: 1.021 .517 .333 .230 .270 .190 .268 .189 2.575 1.972 3.427 3.014 3.541 3.095 3.548 3.516
        table-d1, Weekly Augmented: .995 .453 .323 .228 .262 .185 .256 .180 2.790 2.280 3.427 3.020 3.553 3.108 3.571 3.536
        table-d1, Monthly Single: 1.013 .483 .332 .222 .270 .190 .267 .189 2.693 2.068 3.458 3.042 3.542 3.096 3.549 3.516
        table-d1, Monthly Universal: 1.021 .517 .333 .230 .270 .191 .268 .190 2.574 1.972 3.427 3.014 3.541 3.095 3.547 3.514
        table-d1, Monthly Augmented: .995 .453 .323 .227 .262 .185 .256 .180 2.789 2.279 3.426 3.020 3.553 3.107 3.571 3.536
        table-d1, Yearly Single: 1.013 .484 .332 .222 .270 .190 .269 .190 2.690 2.065 3.457 3.040 3.542 3.095 3.548 3.515
        table-d1, Yearly Universal: 1.021 .518 .333 .230 .270 .191 .269 .190 2.574 1.975 3.429 3.016 3.541 3.095 3.547 3.514
        table-d1, Yearly Augmented: .995 .453 .323 .227 .262 .186 .257 .180
        """;

    // Table C.1: the upper triangle by rows, then the last row.
    const string Tests = """
        10-min Universal: 42.33 36.17 56.55 83.26 72.43 -32.84 33.30 62.29 52.90 35.00 62.15 54.17 25.86 20.31 -3.39 -30.07 -1.02 31.27 59.38
        10-min Augmented: 56.60 58.95 33.75 68.81 66.94 5.69 -6.02 31.82 31.71 -6.52 30.99 31.43 21.54 28.72 14.51 46.23 51.28 53.53 -0.32 6.24 29.63
        30-min Universal: 44.74 44.00 42.96 52.99 46.17 -23.57 22.63 35.25 26.19 24.55 37.07 28.04 16.46 8.35 -8.72 -7.47 -0.48 23.14 48.57
        30-min Augmented: 36.36 38.00 24.16 45.12 44.43 -2.11 -4.50 20.55 18.26 -4.34 21.21 19.05 21.04 23.02 2.24 17.70 22.51 25.24 -9.59 9.56 23.23
        65-min Universal: 28.27 27.75 21.56 30.06 29.00 -11.73 7.78 20.22 18.67 8.81 20.91 19.35 19.83 18.17 0.68 -1.87 8.17 8.53 41.26
        65-min Augmented: 22.11 22.67 9.87 25.92 26.01 -4.89 -5.56 12.84 11.79 -5.11 13.72 12.67 17.71 18.54 0.94 10.92 12.47 13.35 -7.52 7.15 7.94
        1-day Universal: 0.50 -0.12 -4.29 2.69 3.86 -4.94 -5.50 1.91 3.36 -4.29 2.76 3.88 9.49 10.90 3.03 -1.32 3.41 5.42 20.53
        1-day Augmented: -0.12 5.39 -8.97 3.20 1.87 -1.10 -12.63 -3.77 -3.99 -12.68 -3.34 -3.91 12.30 11.61 -2.20 4.50 5.81 6.30 -5.01 4.63 2.78
        """;

    // One number for each horizon.
    const string Descriptions = """
        RV correlation: .598 .731 .766 .514
        Mean: .560 .725 .743 .355
        Deviation: .068 .048 .041 .198
        Correlation with VIX: .536 .574 .609 .690
        VIX: .233 .196 .192 .714
        CSI: .214 .097 .066 .237
        constant: .161 .982 1.267 -.689
        Adjusted R²: .556 .486 .481 .516
        """;

    public static readonly Dictionary<string, string[]> Sectors = Lines("""
        Information technology: AAPL ACN ADBE ADP AVGO CRM CSCO FIS FISV IBM INTC INTU MA MSFT MU NVDA ORCL QCOM TXN V
        Health care: ABT AMGN BDX BMY BSX CI CVS DHR GILD ISRG JNJ LLY MDT MRK PFE SYK TMO UNH VRTX
        Financials: AXP BAC BLK BRK.B C CB CME GS JPM MMC MS PNC SCHW USB WFC
        Industrials: BA CAT CSX GE HON LMT MMM UNP UPS
        Consumer discretionary: AMZN HD LOW MCD NKE SBUX TGT TJX
        Consumer staples: CL COST KO MO PEP PG PM WMT
        Communication services: CMCSA DIS GOOG NFLX T VZ
        Others: AMT CCI COP CVX D DUK SO XOM
        """);

    static readonly Dictionary<string, string[]> Rows = Lines($"{Scores}\n{Tests}\n{Descriptions}");

    public static double? Score(string table, string model, string column, string measure) => Number(
        $"{table}, {model}", 2 * Array.IndexOf(Horizons, column == "Traditional" ? "1-day" : column) + measure switch { "MSE" => 0, "QLIKE" => 1, "RU" => 8, _ => 9 });

    // Models are numbered from 0 to 5, and row 6 is the last row.
    public static double? Test(string horizon, string scheme, int row, int column) =>
        Number($"{horizon} {scheme}", row == 6 ? 15 + column : row * (9 - row) / 2 + column - 1);

    public static double? Statistic(string name, string horizon) => Number(name, Array.IndexOf(Horizons, horizon));

    static double? Number(string row, int place) =>
        double.TryParse(Rows.GetValueOrDefault(row)?.ElementAtOrDefault(place), CultureInfo.InvariantCulture, out var value) ? value : null;

    static Dictionary<string, string[]> Lines(string text) =>
        text.Split('\n', StringSplitOptions.TrimEntries).Select(line => line.Split(": ")).ToDictionary(line => line[0], line => line[1].Split(' '));
}
