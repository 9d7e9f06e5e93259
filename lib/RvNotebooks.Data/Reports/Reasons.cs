namespace RvNotebooks.Data;

/// <summary>Why a row was dropped, as the report words it.</summary>
internal static class Reasons
{
    public const string CutOff = "cut off at the end of the file";
    public const string RepeatedHeader = "repeated header";
    public const string Note = "note, not data";
    public const string ShortRow = "too few cells";
    public const string NoTime = "no time";
    public const string NoSymbol = "no symbol";
    public const string NoPrice = "no price";
    public const string NotPositive = "price zero or negative";
    public const string Crossed = "bid above ask";
    public const string OutsideSession = "outside trading hours";
    public const string RepeatedStamp = "repeated stamp";
    public const string PartialDay = "on a partial day";
    public const string SparseDay = "on a day with too few prices";
    public const string CoarseDay = "on a day with bars coarser than the sampling interval";
    public const string ImpossibleDay = "on a day with impossible values";
    public const string Unwanted = "outside the days asked for";
    public const string NoValue = "no value";
    public const string NoVariance = "variance missing, zero or negative";
    public const string BadBar = "open, high, low or close missing, or not positive";
    public const string Halted = "during a trading halt";
    public const string EmptyLevel = "one side of the book empty";
    public const string NotExecution = "not an execution";
    public const string OtherVenue = "another exchange (P3)";
    public const string Corrected = "corrected trade (T1)";
    public const string Condition = "abnormal sale condition (T2)";
    public const string Merged = "merged into its stamp's median (Q1, T3)";
    public const string WideSpread = "spread over 50 times the day's median (Q3)";
    public const string Outlier = "far from its neighbours' median (Q4)";
    public const string OutsideQuotes = "more than a spread outside the quotes (T4)";
}
