@tool
extends VBoxContainer
## The Symbols tab. It edits the symbols and their traits, and the grammar's own settings.

const Controls := preload("../dock_controls.gd")
const GrammarDraft := preload("../data/grammar_draft.gd")
const GraphStyle := preload("../graphs/graph_style.gd")

## The traits that have a column, each with its default value.
const TRAITS: Dictionary[String, Variant] = {
	"terminal": true,
	"deferred": false,
	"gate": false,
	"grants": "",
	"needs": "",
	"spends": false,
	"spawn": "",
	"door": "",
	"reversed": false,
	"room": "",
	"fallback": "",
	"theme": "",
}
const DOORS: Array[String] = ["", "two_way", "one_way", "shortcut", "secret"]
const SETTINGS: Dictionary[String, String] = {
	"start": "A mission starts as this symbol. A drawn map starts in this room.",
	"size": "Type the fewest and the most mission nodes to accept, such as 20, 30.",
	"extra_passes": "Type the fewest and the most passes to run on a complete mission, such as 1, 3.",
	"description": "This is a note for people who read the grammar.",
}
const BAD_NAME := (
	'A symbol cannot be named "%s". Choose a name that no other symbol has, without spaces and '
	+ "without any of these characters: , : ? = < > |"
)

var table := Tree.new()

var _draft: GrammarDraft
var _settings: Dictionary[String, LineEdit] = {}
var _error_text: RichTextLabel


func _init() -> void:
	name = "Symbols"
	var bar := Controls.row(self)
	Controls.button(bar, "Add Symbol", &"Add", _add_symbol)
	Controls.button(bar, "Remove Symbol", &"Remove", _remove_symbol)
	for field in SETTINGS:
		_settings[field] = Controls.text_field(
			bar, field.capitalize(), SETTINGS[field], _on_typed.bind(field)
		)
	_settings.description.size_flags_horizontal = SIZE_EXPAND_FILL
	Controls.add_expanded(self, table)
	table.hide_root = true
	table.columns = TRAITS.size() + 1
	table.column_titles_visible = true
	for column in table.columns:
		table.set_column_title(column, (["symbol"] + TRAITS.keys())[column].capitalize())
		table.set_column_title_alignment(column, HORIZONTAL_ALIGNMENT_LEFT)
	# A tree cannot be rebuilt from inside its own signal.
	table.item_edited.connect(_on_edited, CONNECT_DEFERRED)
	_error_text = Controls.text_area(self)


func display(draft: GrammarDraft) -> void:
	_draft = draft
	var data := draft.get_data()
	for field in _settings:
		Controls.show_value(_settings[field], data.get(field))
	table.clear()
	var root := table.create_item()
	var symbols := draft.get_symbols()
	for symbol: String in symbols:
		var item := table.create_item(root)
		item.set_text(0, symbol)
		item.set_metadata(0, symbol)
		item.set_editable(0, true)
		item.set_custom_bg_color(0, GraphStyle.color_of(symbols[symbol]))
		item.set_custom_color(0, Color.WHITE)
		for column in range(1, table.columns):
			var field: String = TRAITS.keys()[column - 1]
			var value: Variant = GrammarDraft.read(
				symbols[symbol], field, _default(symbols[symbol], field)
			)
			if value is bool:
				item.set_cell_mode(column, TreeItem.CELL_MODE_CHECK)
				item.set_checked(column, value)
			elif field == "door":
				item.set_cell_mode(column, TreeItem.CELL_MODE_RANGE)
				item.set_text(column, "no" + ",".join(DOORS))
				item.set_range(column, maxi(DOORS.find(value), 0))
			elif symbols[symbol].get(field) is Array:
				item.set_text(column, ", ".join(PackedStringArray(symbols[symbol][field])))
			else:
				item.set_text(column, value)
			item.set_editable(column, true)
	var errors := draft.errors.filter(func(error: Dictionary) -> bool: return error.rule < 0)
	var messages := errors.map(func(error: Dictionary) -> String: return error.message)
	Controls.show_errors(_error_text, messages)


## Writes one cell of the table into the grammar.
func apply(item: TreeItem, column: int) -> void:
	var symbol: String = item.get_metadata(0)
	if column == 0:
		_rename(symbol, item.get_text(0).strip_edges())
		return
	var data := _draft.get_data()
	var traits: Dictionary = data.symbols[symbol]
	var field: String = TRAITS.keys()[column - 1]
	traits[field] = item.get_text(column).strip_edges()
	if TRAITS[field] is bool:
		traits[field] = item.is_checked(column)
	elif field == "door":
		traits[field] = DOORS[int(item.get_range(column))]
	if field == "grants" and "," in traits[field]:
		GrammarDraft.put(traits, field, Controls.to_list(traits[field], Controls.to_text))
	elif traits[field] == _default(traits, field):
		traits.erase(field)
	# The traits after "door", and a list of grants, need version 2 of the format.
	var is_newer := column > TRAITS.keys().find("door") or traits.get(field) is Array
	if is_newer and field in traits:
		data.version = 2
	_draft.commit("Set Symbol's %s" % field.capitalize(), data)


func _default(traits: Dictionary, field: String) -> Variant:
	return not traits.get("deferred") if field == "terminal" else TRAITS[field]


func _on_edited() -> void:
	if table.get_edited() != null:
		apply(table.get_edited(), table.get_edited_column())


## Renames a symbol everywhere in the grammar. A name that is taken is refused, because it would
## merge two symbols. So is a name that cannot be written in a rule.
func _rename(old: String, new: String) -> void:
	var data := _draft.get_data()
	var spelled: Dictionary = MissionGrammar._parse_side("1:" + new).get("symbols", {})
	if new in data.symbols or new == "?" or spelled != {1: new}:
		display(_draft)
		if new != old:
			Controls.show_errors(_error_text, [BAD_NAME % new])
		return
	var symbols := {}
	for symbol: String in data.symbols:
		symbols[new if symbol == old else symbol] = data.symbols[symbol]
	data.symbols = symbols
	for traits: Dictionary in symbols.values():
		for field: String in ["room", "fallback"]:
			if GrammarDraft.read(traits, field, "") == old:
				traits[field] = new
	var rooms: Dictionary = GrammarDraft.read(data, "rooms", {})
	for room: String in rooms.keys().filter(func(it: String) -> bool: return str(rooms[it]) == old):
		rooms[room] = new
	for door: Variant in GrammarDraft.read(data, "doors", []):
		if door is Array and door.size() == 3 and str(door[2]) == old:
			door[2] = new
	if rooms.is_empty() and GrammarDraft.read(data, "start", "") == old:
		data.start = new
	var mention := RegEx.create_from_string(r"(?<=:)\s*\Q%s\E(?=$|\s|,|=>|->|-\|)" % old)
	for rule: Dictionary in data.get("rules", []):
		for side: String in ["left", "right"]:
			if rule.get(side) is String:
				rule[side] = mention.sub(rule[side], new.replace("$", "$$"), true)
	_draft.commit("Rename Symbol", data)


func _on_typed(text: String, field: String) -> void:
	var data := _draft.get_data()
	var value: Variant = Controls.to_text(text)
	if field in ["size", "extra_passes"]:
		value = Controls.to_list(text, Controls.to_number)
	GrammarDraft.put(data, field, value)
	_draft.commit("Set Grammar's %s" % field.capitalize(), data)


func _add_symbol() -> void:
	var data := _draft.get_data()
	var symbols: Dictionary = data.get_or_add("symbols", {})
	var number := 1
	while "symbol%d" % number in symbols:
		number += 1
	symbols["symbol%d" % number] = {}
	_draft.commit("Add Symbol", data)
	var item := table.get_root().get_child(-1)
	item.select(0)
	table.scroll_to_item(item)


func _remove_symbol() -> void:
	if table.get_selected() != null:
		var data := _draft.get_data()
		data.symbols.erase(table.get_selected().get_metadata(0))
		_draft.commit("Remove Symbol", data)
