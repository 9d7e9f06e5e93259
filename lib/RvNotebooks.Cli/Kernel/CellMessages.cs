using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>What a cell displays or throws, in Jupyter's terms.</summary>
internal sealed class CellMessages
{
    /// <summary>The id of everything displayed, with whether it is now a progress bar.</summary>
    private readonly ConcurrentDictionary<string, bool> displays = [];

    /// <summary>The type and content of the message, or null if there is nothing to show.</summary>
    public (string Type, object Content)? Of(DisplayEvent shown, int executionCount)
    {
        var (data, metadata) = (Data(shown), new JsonObject());
        var transient = shown.ValueId is null ? [] : new JsonObject { ["display_id"] = shown.ValueId };
        var text = (string?)(data["text/plain"] as JsonValue) ?? "";

        // The engine's display(x) and DisplayAs update an id that they never displayed, which Jupyter would ignore.
        var isNew = shown.ValueId is null || !displays.ContainsKey(shown.ValueId);
        if (shown.ValueId is { } id)
        {
            displays[id] = shown.FormattedValues.Any(formatted => ProgressBar.IsOne(formatted.Value));
        }

        return shown switch
        {
            StandardOutputValueProduced => ("stream", new { name = "stdout", text }),
            StandardErrorValueProduced => ("stream", new { name = "stderr", text }),
            ReturnValueProduced { Value: null } => null,
            ReturnValueProduced => ("execute_result", new { execution_count = executionCount, data, metadata }),
            DisplayedValueUpdated when !isNew => ("update_display_data", new { data, metadata, transient }),
            _ => ("display_data", new { data, metadata, transient }),
        };
    }

    /// <summary>
    /// Updates that remove the bars of an interrupted cell, from which the engine passes on nothing more.
    /// </summary>
    public IEnumerable<object> BarRemovals()
    {
        foreach (var id in displays.Keys.Where(id => displays.TryUpdate(id, false, comparisonValue: true)))
        {
            yield return new
            {
                data = new JsonObject { ["text/html"] = "" },
                metadata = new JsonObject(),
                transient = new { display_id = id },
            };
        }
    }

    /// <summary>Editors show only the traceback, so it holds the message too.</summary>
    public static (string Name, string Message, string[] Traceback) Error(CellFailure failure)
    {
        var (name, message, whole) = failure.Cause switch
        {
            null => ("CompilationError", failure.Describe(), null),
            OperationCanceledException => ("Interrupted", failure.Message, null),
            _ when Memory.RanOut(failure.Exception) => (nameof(OutOfMemoryException), Memory.ExhaustedMessage, null),
            InputException bad => (bad.GetType().Name, bad.Message, null),
            var other => (other.GetType().Name, other.Message, (string?)failure.Describe()),
        };
        return (name, message, (whole ?? message).ReplaceLineEndings("\n").Split('\n'));
    }

    private static JsonObject Data(DisplayEvent shown)
    {
        // The engine would wrap a lone number in a page of styles.
        if (shown is ReturnValueProduced { Value: { } value } && value.GetType().IsPrimitive)
        {
            return new() { ["text/plain"] = Convert.ToString(value, CultureInfo.InvariantCulture) };
        }

        var data = new JsonObject();
        foreach (var formatted in shown.FormattedValues)
        {
            data[formatted.MimeType] = Value(formatted);
        }

        return data;
    }

    private static JsonNode? Value(FormattedValue formatted)
    {
        try
        {
            return formatted.MimeType.EndsWith("json", StringComparison.Ordinal)
                ? JsonNode.Parse(formatted.Value)
                : formatted.Value;
        }
        catch (JsonException)
        {
            return formatted.Value;
        }
    }
}
