using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace RvNotebooks.Workbook;

/// <summary>Says why a unit of work has no dependable fingerprint, and so is computed every time.</summary>
internal sealed class UncacheableException(string reason) : Exception(reason);

/// <summary>
/// A SHA-256 of all that a unit of work can depend on: the values it reaches, and the code it runs. It is narrow only
/// where all that code is shipped. In doubt it covers too much, since a needless difference costs only time.
/// </summary>
internal sealed partial class Fingerprint
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance;

    // Series and grids are immutable and large, so each is read once.
    private static readonly ConditionalWeakTable<object, string> DataDigests = [];

    private readonly Dictionary<object, int> seenObjects = new(ReferenceEqualityComparer.Instance);
    private readonly BinaryWriter writer;
    private readonly Lazy<UserCode>? userCode;

    private Fingerprint(BinaryWriter writer, Lazy<UserCode>? userCode) =>
        (this.writer, this.userCode) = (writer, userCode);

    /// <summary>The fingerprint of values that have none of the user's code.</summary>
    public static string Of(params object?[] values) => Digest(null, print => Array.ForEach(values, print.AddValue));

    /// <summary>The fingerprint of any values. The user's code is asked for only if they reach some.</summary>
    /// <exception cref="UncacheableException">
    /// The values reach files, the clock, native memory or unknown code.
    /// </exception>
    public static string Within(Lazy<UserCode> code, params object?[] values) => Digest(code, print =>
    {
        Array.ForEach(values, print.AddValue);
        print.writer.Write(print.hasUserCode ? code.Value.Digest : "");
    });

    /// <summary>The fingerprint behind <see cref="UserCode.Digest"/>, which cannot include itself.</summary>
    public static string OfUserState(UserCode code, params object?[] values) =>
        Digest(new(code), print => Array.ForEach(values, print.AddValue));

    // An iterator notes the thread that made it, a closure keeps delegates that it has made, and a dataset what it has measured.
    private static bool IsIncidental(FieldInfo field) =>
        field.Name is "_threadId" or "<>l__initialThreadId" || field.Name.StartsWith("<>9", StringComparison.Ordinal)
        || (field.DeclaringType == typeof(IntradayData) && field.Name == "measured");

    private static string Digest(Lazy<UserCode>? code, Action<Fingerprint> add)
    {
        using var hash = SHA256.Create();
        using (var writer = new BinaryWriter(new BufferedStream(new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write))))
        {
            var print = new Fingerprint(writer, code);
            add(print);
            print.AddNotebookVariables();
        }

        return Convert.ToHexStringLower(hash.Hash!);
    }

    private void AddValue(object? value)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new UncacheableException("its inputs are nested too deeply");
        }

        writer.Write(value is null);
        if (value is null || RememberCell(value))
        {
            return;
        }

        // A list written as [a, b] gets a type in the cell that wrote it, but has none of the user's code.
        var type = value.GetType();
        if (type.Name.StartsWith("<>z__ReadOnly", StringComparison.Ordinal) && value is ICollection list)
        {
            AddType(typeof(IReadOnlyList<>).MakeGenericType(type.GenericTypeArguments));
            AddElements(list);
            return;
        }

        AddType(type);
        switch (value)
        {
            case string text:
                AddBytes(text.AsSpan());
                break;
            case double number:
                writer.Write(number);
                break;
            case nint or nuint or Pointer or Stream or SafeHandle or Task or Thread or DataSource:
                throw new UncacheableException($"it uses a {type.Name}");
            case IConvertible when type.IsPrimitive || type.IsEnum:
                writer.Write(Convert.ToString(value, System.Globalization.CultureInfo.InvariantCulture)!);
                break;
            case ReadOnlyMemory<double> memory:
                AddBytes(memory.Span);
                break;
            case MeasureSeries or ReturnGrid:
                writer.Write(DataDigests.GetValue(value, data => Digest(null, print => print.AddFields(data))));
                break;
            case DateTimeZone or CalendarSystem:
                writer.Write(value.ToString()!);
                break;
            case MemberInfo member:
                AddMember(member);
                break;
            case Study study:
                writer.Write(study.SizeChoice);
                break;
            case Regex regex:
                writer.Write($"{regex.Options} {regex}");
                break;
            case CancellationToken or Lock:
                break;

            // What these give is not in their fields.
            case var _ when value == Random.Shared
                || type.Namespace is "System.IO" or "System.Threading" or "System.Diagnostics":
                throw new UncacheableException($"it uses a {type.Name}");
            default:
                AddObject(value, type);
                break;
        }
    }

    private void AddObject(object value, Type type)
    {
        if (!type.IsValueType && IsRepeat(seenObjects, value))
        {
            return;
        }

        switch (value)
        {
            case double[] numbers:
                AddBytes<double>(numbers);
                break;
            case LocalDate[] dates:
                AddBytes<LocalDate>(dates);
                break;
            case Array array:
                AddBytes<int>([.. Enumerable.Range(0, array.Rank).Select(array.GetLength)]);
                AddElements(array);
                break;
            case Delegate function:
                foreach (var part in function.GetInvocationList())
                {
                    AddMember(part.Method);
                    AddValue(part.Target);
                }

                break;

            // The fields of a hash table hold hash codes, which differ from one process to the next.
            case IEnumerable items when type is { IsValueType: false, IsNested: false } && type.Namespace?.StartsWith("System.Collections", StringComparison.Ordinal) == true:
                AddValue(type.GetProperty("Comparer")?.GetValue(value));
                AddElements(items);
                break;
            case var _ when type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Lazy<>):
                AddValue(type.GetProperty("Value")!.GetValue(value, BindingFlags.DoNotWrapExceptions, null, null, null));
                break;
            default:
                AddFields(value);
                break;
        }
    }

    private void AddElements(IEnumerable items)
    {
        foreach (var item in items)
        {
            writer.Write(true);
            AddValue(item);
        }

        writer.Write(false);
    }

    private void AddFields(object value)
    {
        for (var type = value.GetType(); type is not null; type = type.BaseType)
        {
            // Reflection sees only the first element of an inline array.
            if (type.IsValueType && type.IsDefined(typeof(InlineArrayAttribute)))
            {
                throw new UncacheableException($"it uses a {type.Name}");
            }

            foreach (var field in type.GetFields(Declared).Where(field => !IsIncidental(field)).OrderBy(f => f.MetadataToken))
            {
                AddValue(field.GetValue(value));
            }
        }
    }

    private void AddBytes<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    /// <summary>Writes the order in which an item was first met, which stands for it from then on.</summary>
    private bool IsRepeat<T>(Dictionary<T, int> seen, T item)
        where T : notnull
    {
        var isNew = seen.TryAdd(item, seen.Count);
        writer.Write(seen[item]);
        return !isNew;
    }
}
