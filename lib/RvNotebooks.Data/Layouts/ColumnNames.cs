namespace RvNotebooks.Data;

/// <summary>The library's name for each field, and the headers that vendors and researchers give it.</summary>
internal static class ColumnNames
{
    private static readonly Dictionary<string, string> FieldByKey = Index(
        "date: date datetime timestamp dt day dates tradedate tradingday observationdate dtyyyymmdd datum fecha ts tsevent windowstart opentime unix epoch quotedate caldt",
        "date: dlycaldt siptimestamp transacttime 日期 交易日期 交易日 日付 年月日 日時 날짜 일자 дата",
        "time: time timem hour minute timeofday hhmm hhmmss zeit uhrzeit",
        "time: tradetime hora heure 时间 交易时间 時間 時刻 시간 время",
        "symbol: symbol ticker symroot sym tic ric asset instrument permno secid",
        "symbol: 代码 股票代码 证券代码 代碼 股票代號 證券代號 銘柄コード 종목코드 тикер",
        "open: open openprice pxopen openingprice 开盘 开盘价 開盤 開盤價 始値 시가 откр открытие",
        "high: high highprice pxhigh 最高 最高价 最高價 高値 고가 макс максимум",
        "low: low lowprice pxlow 最低 最低价 最低價 安値 저가 мин минимум",
        "close: close closeprice closelast closingprice pxlast prc dlyprc 收盘 收盘价 收盤 收盤價 終値 종가 закрытие",
        "close: schluss schlusskurs cierre fechamento clôture chiusura",
        "adj_close: adjclose adjustedclose adjusted",
        "price: price last lastprice tradeprice mid midprice midquote px kurs cours precio prezzo preço koers "
        + "价格 成交价 最新价 成交價 価格 цена",
        "bid: bid bidprice bestbid bidpx00 bidclose",
        "ask: ask askprice bestask ofr offer bestoffer askpx00 askclose offerprice",
        "volume: volume size totalvolume qty quantity tradevolume 成交量 出来高 거래량 объем",
        "rv: rv rv5 rv5min rv5m realizedvariance realisedvariance realizedvar rvar",
        "bv: bv bpv bv5 bpv5 bipower bipowervariation rbpcov",
        "rs_neg: rsneg rsv rvn rvneg rsminus rvminus rsn badvol",
        "rs_pos: rspos rvp rvpos rsplus rvplus rsp goodvol",
        "rq: rq rq5 quarticity realizedquarticity",
        "tpq: tpq tripowerquarticity",
        "ret: ret return returns logreturn opentoclose logreturns logret dailyreturn dailyreturns "
        + "simplereturn dlyret 收益率",
        "volatility: volatility rvol sqrtrv rvsqrt stdev stddev standarddeviation 波动率");

    private static readonly string[] KindsOfVolatility =
    [
        "realized", "realised", "daily", "annualized", "annualised", "annual", "ann", "historical", "hist", "real",
        "percent", "pct",
    ];

    /// <summary>Prices and variance measures: one of them shows that the columns are fields, not symbols.</summary>
    public static bool IsAnchor(string? field) =>
        field is "close" or "adj_close" or "price" or "ask" or "ret" or Quantities.Volatility || IsMeasure(field);

    public static bool IsMeasure(string? field) =>
        MeasureColumns.KindOf(field) is MeasureKind.Variance or MeasureKind.Quarticity;

    public static bool IsTime(string header) => Field(header) is "date" or "time";

    /// <summary>The field that a header names, or null. A unit or zone after it, as in "Close (USD)" or "timestamp_utc", is ignored.</summary>
    public static string? Field(string header)
    {
        var key = InputTable.Key(header.IndexOfAny(['(', '[']) is > 0 and var bracket ? header[..bracket] : header);
        key += key is "rs" or "rv" ? (header.EndsWith('+') ? "pos" : header.EndsWith('-') ? "neg" : string.Empty) : string.Empty;
        return FieldByKey.GetValueOrDefault(key) ?? (IsVolatility(key) ? Quantities.Volatility : null)
            ?? (key.StartsWith("timestamp", StringComparison.Ordinal) || key.StartsWith("datetime", StringComparison.Ordinal) || key is "gmttime" or "utctime" or "timeutc" or "localtime" ? "date" : null);
    }

    /// <summary>A name for a column that is no known field: lower case, with underscores.</summary>
    public static string Plain(string header) =>
        string.Join('_', string.Concat(header.Select(c => char.IsLetterOrDigit(c) ? char.ToLowerInvariant(c) : ' ')).Split(' ', StringSplitOptions.RemoveEmptyEntries));

    /// <summary>Such as realized_vol or daily_volatility_5min. Vol alone is as often a volume.</summary>
    private static bool IsVolatility(string key)
    {
        if (!key.Contains("vol", StringComparison.Ordinal))
        {
            return false;
        }

        var rest = key.Split("0123456789".ToCharArray())[0];
        foreach (var word in KindsOfVolatility)
        {
            rest = rest.Replace(word, string.Empty, StringComparison.Ordinal);
        }

        return rest == "volatility" || (rest == "vol" && !key.StartsWith(rest, StringComparison.Ordinal));
    }

    private static Dictionary<string, string> Index(params string[] lines)
    {
        // A realized measure is known by its own name, and needs a line only for its other names.
        var index = MeasureColumns.Kinds.Keys.Where(IsMeasure).ToDictionary(InputTable.Key);
        foreach (var words in lines.Select(line => line.Split(' ')))
        {
            Array.ForEach(words[1..], key => index[key] = words[0][..^1]);
        }

        return index;
    }
}
