namespace RvNotebooks.Data;

/// <summary>Reads Cboe's quote table, with calls and puts side by side, or a long table with a row for each option.</summary>
internal static class OptionTable
{
    public static (List<OptionChain> Chains, CleaningReport Report) Read(Layout layout)
    {
        var (table, tally) = (layout.Table, new Tally());
        var symbol = table.Options.Name ?? FileNames.Symbol(table.Source.FileName).ToUpperInvariant();
        using var rows = table.Rows();
        var chains = (layout.Vendor.Name == "cboe" ? Cboe(table, rows, symbol) : Long(table, rows, symbol))
            .Where(row =>
            {
                var isUsable = row.Quote.Strike > 0 && (row.Quote.Price >= 0 || row.Quote.ImpliedVolatility > 0);
                tally.Rows++;
                tally.Drop(Reasons.NoPrice, isUsable ? 0 : 1);
                return isUsable;
            })
            .GroupBy(row => (row.Symbol, row.Date)).OrderBy(group => group.Key.Symbol, StringComparer.Ordinal).ThenBy(group => group.Key.Date)
            .Select(group => new OptionChain(
                group.Key.Symbol, group.Key.Date, group.First().Spot, [.. group.Select(row => row.Quote).OrderBy(quote => (quote.Expiry, quote.Strike, !quote.IsCall))]))
            .ToList();
        tally.AddSkipped(rows);
        tally.Files.Add(table.Name);
        tally.Layouts.Add($"{layout.Name}, options");
        var volatilities = chains.SelectMany(chain => chain.Quotes).Select(quote => quote.ImpliedVolatility).Where(value => value > 0).ToList();
        if (2 * volatilities.Count(value => value > 5) > volatilities.Count)
        {
            tally.Warnings.Add("Most implied volatilities exceed 5, so they were taken as percentages.");
            chains = chains.ConvertAll(chain => chain with { Quotes = [.. chain.Quotes.Select(quote => quote with { ImpliedVolatility = quote.ImpliedVolatility / 100 })] });
        }

        return (chains, new CleaningReport(symbol, tally, [.. chains.Select(chain => chain.Date).Distinct().Order()], () => new PriceQuality()));
    }

    private static IEnumerable<(string Symbol, LocalDate Date, double Spot, OptionQuote Quote)> Cboe(InputTable table, TableRows rows, string symbol)
    {
        string? Above(string label) => table.Above.Select(row => string.Join(",", row)).Select(line => line.IndexOf(label, StringComparison.OrdinalIgnoreCase) is >= 0 and var at ? line[(at + label.Length)..].Trim() : null).FirstOrDefault(text => text is not null);
        var date = table.Options.Date
            ?? (new StampParser(DateOrder.Mdy).TryParse(Above("Date:")?.Split(" at ")[0] ?? string.Empty, out var stamp) ? stamp.Date : throw table.Error("the lines above its header give no date. Give the day with --date"));
        var spot = Numbers.TryParse(Above("Last:")?.Split(",Change")[0] ?? string.Empty, '.', out var last) ? last : double.NaN;
        var (expiry, strike) = (table.Require("Expiration Date"), table.Require("Strike"));
        var sides = new[] { table.Require("Calls"), table.Require("Puts") }
            .Select(start => new[] { "bid", "ask", "lastsale", "iv" }.Select(key => Array.FindIndex(table.Header, start, name => InputTable.Key(name) == key)).Append(start).ToArray()).ToArray();
        if (sides[0].Take(2).Any(column => column < 0 || column > sides[1][4]) || sides[1].Take(2).Contains(-1))
        {
            throw table.Error("its columns are not in Cboe's order, with a Bid and an Ask after Calls and again after Puts");
        }

        while (rows.Read())
        {
            foreach (var side in sides)
            {
                var root = string.Concat(rows.Text(side[4]).TakeWhile(char.IsLetter));
                yield return (symbol, date, spot, Quote(rows, rows.Date(expiry), rows.Number(strike), side == sides[0], side) with { Root = root });
            }
        }
    }

    private static IEnumerable<(string Symbol, LocalDate Date, double Spot, OptionQuote Quote)> Long(InputTable table, TableRows rows, string symbol)
    {
        var (date, strike) = (table.Options.Date is null ? table.Require("date", "quote date", "trade date") : -1, table.Require("strike", "strike price"));
        var expiry = table.Require("expiry", "expiration", "expiration date", "expiry date", "exdate", "maturity");
        var type = table.Require("type", "option type", "cp flag", "call put", "put call", "cp", "right");
        var (name, spot) = (table.Find("underlying symbol", "ticker", "symbol", "secid"), table.Find("spot", "underlying price", "underlying last"));
        int[] columns = [table.Find("bid", "best bid"), table.Find("ask", "best offer", "offer"), table.Find("price", "mid", "last", "close"), table.Find("iv", "implied volatility", "impl volatility", "implied vol")];
        if (columns[1..].All(column => column < 0))
        {
            throw table.Error($"options need a bid and ask, a price or an implied volatility (iv). {table.DescribeColumns()}");
        }

        // OptionMetrics, known by its cp_flag and strike_price, multiplies strikes by 1,000.
        var unit = table.Find("cp flag") >= 0 && table.Find("strike price") >= 0 ? 1000 : 1;
        while (rows.Read())
        {
            var isCall = rows.Text(type).ToUpperInvariant() switch { "C" or "CALL" or "CE" => true, "P" or "PUT" or "PE" => false, _ => throw rows.NotA("call or put", type) };
            yield return (name < 0 ? symbol : FileNames.Clean(rows.Text(name)), table.Options.Date ?? rows.Date(date), rows.Number(spot), Quote(rows, rows.Date(expiry), rows.Number(strike) / unit, isCall, columns));
        }
    }

    private static OptionQuote Quote(TableRows rows, LocalDate expiry, double strike, bool isCall, int[] columns)
    {
        var (bid, ask, volatility) = (rows.Number(columns[0]), rows.Number(columns[1]), rows.Number(columns[3]));
        return new OptionQuote(expiry, strike, isCall, bid, ask, bid >= 0 && ask >= bid ? (bid + ask) / 2 : rows.Number(columns[2]), volatility > 0 ? volatility : double.NaN);
    }
}
