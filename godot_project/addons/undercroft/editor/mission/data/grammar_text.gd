@tool
extends RefCounted
## Writes a grammar, or the left side or right side of a rule, as text.

const ARROWS: Dictionary[String, String] = {"tight": "=>", "loose": "->", "inhibit": "-|"}
const LISTS: Array[String] = ["symbols", "rules", "rooms", "doors"]


## Writes JSON with one symbol, rule, room or door on each line. It keeps every field, in order.
static func from_grammar(grammar: Dictionary) -> String:
	var fields := PackedStringArray()
	for key: String in grammar:
		var value: Variant = grammar[key]
		var text := _inline(value)
		if key in LISTS and (value is Dictionary or value is Array) and value:
			text = "%s\n    %s\n  %s" % [text[0], ",\n    ".join(_entries(value)), text[-1]]
		fields.append("%s: %s" % [JSON.stringify(key), text])
	return "{\n  %s\n}\n" % ",\n  ".join(fields)


## Writes a rule's side as chains, such as "1:room => 2:goal, 1 -> 3:key". `symbols` has the symbol
## of each mission node, by its number.
static func from_side(symbols: Dictionary, edges: Array[Dictionary]) -> String:
	var unnamed := symbols.duplicate()
	var rest: Array[Dictionary] = edges.duplicate()
	var chains := PackedStringArray()
	while not rest.is_empty():
		var ends := rest.map(func(edge: Dictionary) -> int: return edge.to)
		var next := maxi(
			0, rest.find_custom(func(e: Dictionary) -> bool: return e.from not in ends)
		)
		var chain := _mention(rest[next].from, unnamed)
		while next >= 0:
			var edge: Dictionary = rest.pop_at(next)
			chain += " %s %s" % [ARROWS[edge.kind], _mention(edge.to, unnamed)]
			next = rest.find_custom(func(other: Dictionary) -> bool: return other.from == edge.to)
		chains.append(chain)
	for number: int in unnamed.keys():
		chains.append(_mention(number, unnamed))
	return ", ".join(chains)


## A mission node's number. The first mention also gives its symbol.
static func _mention(number: int, unnamed: Dictionary) -> String:
	var symbol: String = unnamed.get(number, "")
	unnamed.erase(number)
	return "%d:%s" % [number, symbol] if symbol else str(number)


static func _entries(value: Variant) -> PackedStringArray:
	var entries := PackedStringArray()
	for item: Variant in value:
		var is_key := value is Dictionary
		entries.append(
			"%s: %s" % [_inline(item), _inline(value[item])] if is_key else _inline(item)
		)
	return entries


static func _inline(value: Variant) -> String:
	if value is Dictionary:
		return "{%s}" % ", ".join(_entries(value))
	if value is Array:
		return "[%s]" % ", ".join(_entries(value))
	if value is float and absf(value) < 1e15 and value == floorf(value):
		return str(int(value))
	if value is float and str(value).to_float() == value:
		return str(value)
	return JSON.stringify(value, "", false, true)
