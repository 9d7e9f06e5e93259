namespace RvNotebooks;

/// <summary>The standard HAR models and their simple rivals. Change one with <c>with</c> or <see cref="HarModel.Plus"/>.</summary>
public static partial class Har
{
    /// <summary>Realized variance at the origin.</summary>
    public static Regressor Rv => Regressor.Of("rv");

    /// <summary>The excess of RV over bipower variation, max(RV − BV, 0), whether significant or not.</summary>
    public static Regressor Excess => new("max(rv − bv, 0)", past => Math.Max(past.Last("rv") - past.Last("bv"), 0));

    /// <summary>The column <c>jump</c>, from a jump test; in daily data without it, <see cref="Excess"/>.</summary>
    public static Regressor Jump
    {
        get
        {
            var untested = Excess.Value;
            return new("jump", past => past.Has("jump") ? past.Last("jump") : untested(past));
        }
    }

    /// <summary>RV less <see cref="Jump"/>.</summary>
    public static Regressor Continuous
    {
        get
        {
            var jump = Jump.Value;
            return new("continuous", past => past.Last("rv") - jump(past));
        }
    }

    /// <summary><c>har</c>: RV over the last day, week and month (Corsi 2009).</summary>
    public static HarModel Standard => new("har", Rv.DayWeekMonth());

    /// <summary><c>log-har</c>: the log of the target on the logs of the three HAR terms, with the lognormal bias correction.</summary>
    public static HarModel Log => new("log-har", [.. Rv.DayWeekMonth().Select(term => term.Log())]) { Transform = TargetTransform.Log };

    /// <summary><c>harq</c>: the daily coefficient moves with √RQ, the size of the measurement error (Bollerslev, Patton and Quaedvlieg 2016).</summary>
    public static HarModel Q => Standard.Plus("harq", Rv.Times(Regressor.Of("rq").Map("√rq", Math.Sqrt)));

    /// <summary><c>shar</c>: the daily term split into its two semivariances (Patton and Sheppard 2015).</summary>
    public static HarModel Semivariance => new("shar", [Regressor.Of("rs_pos"), Regressor.Of("rs_neg"), Rv.Mean(5), Rv.Mean(22)]);

    /// <summary><c>har-j</c>: HAR with the last day's <see cref="Excess"/> (Andersen, Bollerslev and Diebold 2007).</summary>
    public static HarModel J => Standard.Plus("har-j", Excess);

    /// <summary><c>har-cj</c>: the continuous part and the jumps, each over a day, week and month (Andersen, Bollerslev and Diebold 2007).</summary>
    public static HarModel CJ => new("har-cj", [.. Continuous.DayWeekMonth(), .. Jump.DayWeekMonth()]);

    /// <summary><c>ar22</c>: the 22 lags that HAR restricts to three coefficients.</summary>
    public static HarModel Ar22 => new("ar22", [.. Enumerable.Range(0, 22).Select(Rv.Lag)]);

    /// <summary><c>random-walk</c>: the origin's value, at every horizon.</summary>
    public static Model RandomWalk => new RandomWalkModel();

    /// <summary>The standard HAR with another column on both sides.</summary>
    public static HarModel Of(string column) => new($"har({column})", Regressor.Of(column).DayWeekMonth()) { Dependent = column };

    private sealed record RandomWalkModel() : Model("random-walk")
    {
        public override Forecaster Start(ForecastTask task) => new RuleForecaster(past => past.Last(task.Options.Column));
    }
}
