// How this chapter's notebooks keep losses and lay them out.
using System;
using System.Collections.Generic;
using System.Linq;
using RvNotebooks;
using RvNotebooks.Workbook;

// Section 3.4: the statistic T_max, 2,000 stationary resamples, and a set that holds the best model with probability 85%.
static readonly ConfidenceSetOptions ConfidenceSet = new() { Statistic = ConfidenceSetStatistic.Max, Draws = 2000 };
const double Alpha = 0.15;

record Score(string Symbol, int H, string Model, double Loss, bool InSet, int Origins);

static Score[] Scored(ForecastTable forecasts, Loss loss) =>
[
    .. from h in forecasts.Horizons
       let losses = forecasts.Losses(loss, h)
       let p = losses.ConfidenceSet(ConfidenceSet)
       from model in losses.Models
       select new Score(forecasts.Symbols.Single(), h, model, losses.Mean(model), p[model] >= Alpha, losses.Count),
];

// The mean over symbols of one model's loss relative to another's.
static double Ratio(IEnumerable<Score> scores, int h, string model, string benchmark) => scores.Where(s => s.H == h).GroupBy(s => s.Symbol)
    .Average(all => all.Single(s => s.Model == model).Loss / all.Single(s => s.Model == benchmark).Loss);

// The number of symbols whose confidence set holds a model whose name starts so.
static int InSet(IEnumerable<Score> scores, int h, string name) =>
    scores.Where(s => s.H == h && s.InSet && s.Model.StartsWith(name)).DistinctBy(s => s.Symbol).Count();

// Figures 2 and 3: the three weighted averages by horizon, with a dot where one is in the confidence set.
static Figure ByHorizon(string name, string loss, IEnumerable<Score> scores, double scale = 1)
{
    var symbols = scores.GroupBy(s => s.Symbol).ToArray();
    var figure = new Figure(name, $"{loss} of the weighted averages by horizon. A marker means that the forecast is in the confidence set.",
        x: "Days ahead", y: loss).Layout(columns: 3, height: 130 + 190 * ((symbols.Length + 2) / 3));
    return figure.Each(symbols, (f, all) => f.Panel(all.Key).Each(new[] { "RV weighted", "RB weighted", "All weighted" }, (panel, model) =>
    {
        var line = all.Where(s => s.Model == model).ToArray();

        // A line of few points would get markers of its own, so each step is drawn in parts.
        var parts = 80 / line.Length + 1;
        IEnumerable<double> Fine(Func<Score, double> value) => line.Zip(line.Skip(1))
            .SelectMany(step => Enumerable.Range(0, parts).Select(k => value(step.First) + (value(step.Second) - value(step.First)) * k / parts))
            .Append(value(line[^1]));
        panel.Line(Fine(s => s.H), Fine(s => s.Loss * scale), model)
            .Points(line.Select(s => (double)s.H), line.Select(s => s.InSet ? s.Loss * scale : double.NaN), model);
    }));
}
