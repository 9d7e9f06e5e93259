using System.Reflection;
using System.Reflection.Emit;

namespace RvNotebooks.Workbook;

/// <summary>
/// Finds what the user's code reads besides its arguments: the notebook's variables, which no source text fixes, and
/// the outside world, which no key can cover. It is not how a change of code is noticed: <see cref="UserCode"/> covers
/// all the code.
/// </summary>
internal sealed class CodeInputs
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic
        | BindingFlags.Instance | BindingFlags.Static;

    private static readonly Dictionary<short, OperandType> Operands = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value, code => code.OperandType);

    private readonly HashSet<(Module, int)> seen = [];
    private readonly Queue<MemberInfo> waiting = [];

    /// <summary>The variables found and not yet taken.</summary>
    public Queue<FieldInfo> Variables { get; } = [];

    /// <exception cref="UncacheableException">
    /// The code reads files or the clock, or chooses at run time what to call.
    /// </exception>
    public void Follow(MemberInfo start)
    {
        Meet(start);
        try
        {
            while (waiting.TryDequeue(out var member))
            {
                foreach (var next in member is Type type ? CalledUnnamed(type) : Named((MethodBase)member))
                {
                    Meet(next);
                }
            }
        }
        catch (Exception e)
            when (e is IOException or TypeLoadException or MissingMemberException or BadImageFormatException)
        {
            throw new UncacheableException($"some of its code cannot be loaded: {e.Message.Trim().TrimEnd('.')}");
        }
    }

    private static bool ReadsTheOutsideWorld(MethodBase method) => method.DeclaringType switch
    {
        { Namespace: "System.IO", Name: not "Path" }
            or { Namespace: "System.Net.Http" or "System.Diagnostics" } => true,
        { Namespace: "RvNotebooks.Data" } => method.IsStatic && !method.IsSpecialName,
        var type when type == typeof(Study) =>
            method.Name is not ("get_IsQuick" or "get_IsPaper" or "get_Cancellation"
                or "Size" or "Backtest" or "Compute" or "Fit"),
        var type when type == typeof(Random) =>
            method.Name == "get_Shared" || (method.IsConstructor && method.GetParameters().Length == 0),
        { Namespace: "System" } => method.Name is "get_Now" or "get_UtcNow" or "get_Today" or "NewGuid"
            or "GetEnvironmentVariable" or "get_TickCount" or "get_TickCount64",
        _ => method.Attributes.HasFlag(MethodAttributes.PinvokeImpl),
    };

    private static bool HidesWhatItCalls(MethodBase method) => method.DeclaringType switch
    {
        { Namespace: "System.Reflection" } => method.Name is not ("get_Name" or "op_Equality" or "op_Inequality"),
        { Namespace: "Microsoft.CSharp.RuntimeBinder" or "System.Runtime.Loader" } => true,
        var type when type == typeof(Activator) => !method.IsGenericMethod,
        var type when type == typeof(Type) =>
            method.Name is "InvokeMember" || (method.Name is "GetType" && method.IsStatic),
        var type when type == typeof(Delegate) => method.Name is "get_Target" or "CreateDelegate",
        _ => false,
    };

    /// <summary>
    /// What runs with no instruction naming it: overrides, the constructor of <c>new T()</c>, and static members of
    /// interfaces.
    /// </summary>
    private static IEnumerable<MemberInfo> CalledUnnamed(Type type)
    {
        var interfaces = type.GetInterfaces();
        var promised = interfaces.SelectMany(one => one.GetMethods(Declared))
            .Where(method => method.IsStatic)
            .Select(method => method.Name).ToHashSet();
        var methods = type.GetMethods(Declared).Where(method =>
            method.IsVirtual || (method.IsStatic && promised.Contains(method.Name.Split('.')[^1])));
        var constructors = type.GetConstructors().Where(constructor => constructor.GetParameters().Length == 0);
        return
        [
            .. methods.OrderBy(method => method.MetadataToken),
            .. constructors, .. interfaces, type.BaseType ?? typeof(object)
        ];
    }

    /// <summary>The fields, methods and types that a method's instructions name.</summary>
    private static IEnumerable<MemberInfo> Named(MethodBase method)
    {
        var code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        var methodArguments = method.IsGenericMethod ? method.GetGenericArguments() : [];
        for (var at = 0; at < code.Length;)
        {
            var operand = Operands[code[at] == 0xFE ? (short)((code[at++] << 8) | code[at++]) : code[at++]];
            if (operand is OperandType.InlineField or OperandType.InlineMethod
                or OperandType.InlineType or OperandType.InlineTok)
            {
                yield return method.Module.ResolveMember(
                    BitConverter.ToInt32(code, at), method.DeclaringType!.GetGenericArguments(), methodArguments)!;
            }

            at += operand switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }

    private void Meet(MemberInfo member)
    {
        if (member is Type type)
        {
            Array.ForEach(type.HasElementType ? [type.GetElementType()!] : type.GenericTypeArguments, Meet);
            if (!type.HasElementType && !type.IsGenericParameter && !UserCode.IsCell(type) && IsNewUserCode(type))
            {
                waiting.Enqueue(type);
            }

            return;
        }

        var owner = member.DeclaringType ?? throw new UncacheableException("it runs code made at run time");
        Meet(owner);
        if (member is MethodBase method && !owner.IsArray)
        {
            if (ReadsTheOutsideWorld(method) || HidesWhatItCalls(method))
            {
                var isDynamic = owner.Namespace == "Microsoft.CSharp.RuntimeBinder";
                throw new UncacheableException(isDynamic ? "it uses dynamic" : $"it calls {owner.Name}.{method.Name}");
            }

            Array.ForEach(method.IsGenericMethod ? method.GetGenericArguments() : [], Meet);
            if (IsNewUserCode(method))
            {
                waiting.Enqueue(method);
            }
        }
        else if (member is FieldInfo { IsStatic: false } field
            && UserCode.IsCell(owner) && !UserCode.IsCell(field.FieldType) && IsNewUserCode(field))
        {
            Variables.Enqueue(field);
        }
    }

    private bool IsNewUserCode(MemberInfo member) =>
        !ShippedCode.Contains(member.Module.Assembly) && seen.Add((member.Module, member.MetadataToken));
}
