namespace RvNotebooks.Data;

/// <summary>The library's name for each field, and the headers that vendors and researchers give it.</summary>
internal static class ColumnNames
{
    private static readonly Dictionary<string, string> FieldByKey = Index(
        "date: date datetime timestamp dt day dates tradedate tradingday observationdate dtyyyymmdd datum fecha ts tsevent windowstart opentime unix epoch quotedate caldt",
        "time: time timem hour minute timeofday hhmm hhmmss zeit uhrzeit",
        "symbol: symbol ticker symroot sym tic ric asset instrument permno secid",
        "open: open openprice pxopen openingprice",
        "high: high highprice pxhigh",
        "low: low lowprice pxlow",
        "close: close closeprice closelast closingprice pxlast",
        "adj_close: adjclose adjustedclose adjusted",
        "price: price last lastprice tradeprice mid midprice midquote px",
        "bid: bid bidprice bestbid bidpx00",
        "ask: ask askprice bestask ofr offer bestoffer askpx00",
        "volume: volume size totalvolume qty quantity",
        "rv: rv rv5 rv5min rv5m realizedvariance realisedvariance realizedvar rvar",
        "bv: bv bpv bv5 bpv5 bipower bipowervariation rbpcov",
        "rs_neg: rsneg rsv rvn rvneg rsminus rvminus rsn badvol",
        "rs_pos: rspos rvp rvpos rsplus rvplus rsp goodvol",
        "rq: rq rq5 quarticity realizedquarticity",
        "tpq: tpq tripowerquarticity",
        "medrv: medrv",
        "medrq: medrq",
        "minrv: minrv",
        "ret: ret return returns logreturn opentoclose");

    /// <summary>Prices and variance measures: one of them shows that the columns are fields, not symbols.</summary>
    public static bool IsAnchor(string? field) => field is "close" or "adj_close" or "price" or "ask" or "ret" || IsMeasure(field);

    public static bool IsMeasure(string? field) => field is "rv" or "bv" or "rs_neg" or "rs_pos" or "rq" or "tpq" or "medrv" or "medrq" or "minrv";

    public static bool IsTime(string header) => Field(header) is "date" or "time";

    /// <summary>The field that a header names, or null. A unit or zone after it, as in "Close (USD)" or "timestamp_utc", is ignored.</summary>
    public static string? Field(string header)
    {
        var key = InputTable.Key(header.IndexOfAny(['(', '[']) is > 0 and var bracket ? header[..bracket] : header);
        key += key is "rs" or "rv" ? (header.EndsWith('+') ? "pos" : header.EndsWith('-') ? "neg" : string.Empty) : string.Empty;
        return FieldByKey.GetValueOrDefault(key)
            ?? (key.StartsWith("timestamp", StringComparison.Ordinal) || key.StartsWith("datetime", StringComparison.Ordinal) || key is "gmttime" or "utctime" or "timeutc" or "localtime" ? "date" : null);
    }

    /// <summary>A name for a column that is no known field: lower case, with underscores.</summary>
    public static string Plain(string header) =>
        string.Join('_', string.Concat(header.Select(c => char.IsLetterOrDigit(c) ? char.ToLowerInvariant(c) : ' ')).Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private static Dictionary<string, string> Index(params string[] lines)
    {
        var index = new Dictionary<string, string>();
        foreach (var words in lines.Select(line => line.Split(' ')))
        {
            Array.ForEach(words[1..], key => index[key] = words[0][..^1]);
        }

        return index;
    }
}
