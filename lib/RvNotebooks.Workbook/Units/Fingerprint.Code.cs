using System.Reflection;

namespace RvNotebooks.Workbook;

// Shipped code is known by its build. Any other type or method brings in the digest of all the user's code, since which
// of it a unit reaches cannot be told for sure.
internal sealed partial class Fingerprint
{
    private readonly Dictionary<MemberInfo, int> seenMembers = [];
    private readonly Dictionary<Type, object> cells = [];
    private readonly CodeInputs inputs = new();
    private bool hasUserCode;

    private bool RememberCell(object value)
    {
        var type = value.GetType();
        if (UserCode.IsCell(type) && cells.TryAdd(type, value))
        {
            var links = type.GetFields(Declared).Where(field => UserCode.IsCell(field.FieldType));
            foreach (var earlier in links.Select(field => field.GetValue(value)).OfType<object>())
            {
                RememberCell(earlier);
            }
        }

        return UserCode.IsCell(type);
    }

    private void AddNotebookVariables()
    {
        while (inputs.Variables.TryDequeue(out var variable))
        {
            var cell = cells.GetValueOrDefault(variable.DeclaringType!);
            AddValue(variable.GetValue(
                cell ?? throw new UncacheableException($"the variable {variable.Name} cannot be read")));
        }
    }

    private void AddType(Type type)
    {
        if (IsRepeat(seenMembers, type))
        {
            return;
        }

        if (type.HasElementType || type.IsGenericParameter)
        {
            writer.Write(type.IsArray ? type.GetArrayRank() : type.IsGenericParameter ? -2 - type.GenericParameterPosition : -1);
            AddType(type.GetElementType() ?? typeof(void));
            return;
        }

        Array.ForEach(type.GenericTypeArguments, AddType);
        writer.Write((type.IsGenericType ? type.GetGenericTypeDefinition() : type).FullName ?? type.Name);
        if (ShippedCode.Contains(type.Assembly))
        {
            writer.Write(ShippedCode.BuildOf(type.Assembly));
            return;
        }

        if (userCode?.Value.Covers(type.Assembly) != true)
        {
            throw new UncacheableException($"it uses {type.Name}, whose code this notebook did not load");
        }

        hasUserCode = true;
        writer.Write(UserCode.IsCompiledCell(type.Assembly) ? "" : type.Assembly.FullName!);
        inputs.Follow(type);
    }

    private void AddMember(MemberInfo member)
    {
        if (member is Type type)
        {
            AddType(type);
        }
        else if (!IsRepeat(seenMembers, member))
        {
            inputs.Follow(member);
            AddType(member.DeclaringType!);
            writer.Write(member.ToString()!);
            Array.ForEach(
                member is MethodBase { IsGenericMethod: true } method ? method.GetGenericArguments() : [], AddType);
        }
    }
}
