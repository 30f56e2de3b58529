@tool
extends HSplitContainer
## The Rules tab. It lists the rules, and edits the one that is selected.

const Controls := preload("../dock_controls.gd")
const GrammarDraft := preload("../data/grammar_draft.gd")
const RuleSideEditor := preload("../graphs/rule_side_editor.gd")

## Each field's placeholder and tooltip.
const FIELDS: Dictionary[String, Array] = {
	"name": ["", "Errors and the survey use this name for the rule."],
	"weight": ["1", "Of the rules that match, one with a higher weight is chosen more often."],
	"min": ["0", "A mission uses the rule at least this many times."],
	"max": ["any", "A mission uses the rule at most this many times."],
	"tags": ["", "The registers with these names multiply the weight. Put commas between them."],
	"group": ["", "The list shows this before the name. It has no effect on missions."],
}

var list := ItemList.new()
var left := RuleSideEditor.new("Left")
var right := RuleSideEditor.new("Right")
var error_text: RichTextLabel

var _draft: GrammarDraft
var _index := 0
var _shown_index := -1
var _fields: Dictionary[String, LineEdit] = {}
var _enabled := CheckBox.new()
var _form := VBoxContainer.new()


func _init() -> void:
	name = "Rules"
	var column := VBoxContainer.new()
	column.custom_minimum_size = Controls.scaled(Vector2(170, 0))
	add_child(column)
	var buttons := Controls.row(column)
	Controls.button(buttons, "Add Rule", &"Add", _add_rule)
	Controls.button(buttons, "Duplicate Rule", &"Duplicate", _duplicate_rule)
	Controls.button(buttons, "Remove Rule", &"Remove", _remove_rule)
	Controls.add_expanded(column, list)
	list.item_selected.connect(select)

	Controls.add_expanded(self, _form)
	var bar := HFlowContainer.new()
	_form.add_child(bar)
	for field in FIELDS:
		var line := Controls.row(column if field == "group" else bar)
		var edit := Controls.text_field(line, field.capitalize(), FIELDS[field][1], _on_typed.bind(field))
		edit.placeholder_text = FIELDS[field][0]
		edit.add_theme_constant_override(&"minimum_character_width", 9 if field == "name" else 3)
		edit.size_flags_horizontal = SIZE_EXPAND_FILL
		edit.expand_to_text_length = field == "tags"
		_fields[field] = edit
	_enabled.text = "Enabled"
	_enabled.name = "Enabled"
	_enabled.toggled.connect(_on_toggled)
	buttons.add_child(_enabled)
	var sides := Controls.add_expanded(_form, HSplitContainer.new())
	Controls.add_expanded(sides, left)
	Controls.add_expanded(sides, right).size_flags_stretch_ratio = 2
	left.edited.connect(_on_side_edited.bind("left"))
	right.edited.connect(_on_side_edited.bind("right"))
	error_text = Controls.text_area(_form)


func display(draft: GrammarDraft) -> void:
	if draft != _draft:
		_draft = draft
		_index = 0
		_shown_index = -1
	var rules := draft.get_rules()
	var with_errors := draft.errors.map(func(error: Dictionary) -> int: return error.rule)
	list.clear()
	for index in rules.size():
		var rule: Dictionary = rules[index]
		var title: String = GrammarDraft.read(rule, "name", "#%d" % (index + 1))
		var group: String = GrammarDraft.read(rule, "group", "")
		list.add_item("%s / %s" % [group, title] if group else title)
		if index in with_errors:
			list.set_item_icon(index, Controls.icon(&"StatusError"))
		if not GrammarDraft.read(rule, "enabled", true):
			list.set_item_custom_fg_color(index, Controls.editor_color(&"font_disabled_color"))
	select(mini(maxi(_index, 0), rules.size() - 1))


func select(index: int) -> void:
	_index = index
	_form.visible = index >= 0
	_enabled.visible = index >= 0
	if index < 0:
		return
	list.select(index)
	list.ensure_current_is_visible()
	var rule: Dictionary = _draft.get_rules()[index]
	for field in _fields:
		Controls.show_value(_fields[field], rule.get(field))
	_enabled.set_pressed_no_signal(GrammarDraft.read(rule, "enabled", true))
	var before: String = GrammarDraft.read(rule, "left", "")
	var after: String = GrammarDraft.read(rule, "right", "")
	left.display(before, after, _draft.get_symbols(), index != _shown_index)
	right.display(after, before, _draft.get_symbols(), index != _shown_index)
	_shown_index = index
	var messages := PackedStringArray()
	for error in _draft.errors:
		if error.rule in [index, -1]:
			messages.append(error.message)
	Controls.show_errors(error_text, messages)


func _on_typed(text: String, field: String) -> void:
	var value: Variant = Controls.to_text(text)
	if field in ["weight", "min", "max"]:
		value = Controls.to_number(text)
	elif field == "tags":
		value = Controls.to_list(text, Controls.to_text)
	_draft.set_rule_field(_index, field, value)


func _on_toggled(is_on: bool) -> void:
	var values: Array = [false, null]
	_draft.set_rule_field(_index, "enabled", values[int(is_on)])


func _on_side_edited(text: String, side: String) -> void:
	_draft.set_rule_field(_index, side, text)


func _add_rule() -> void:
	var start := "1:%s" % GrammarDraft.read(_draft.get_data(), "start", "?")
	_insert("Add Rule", {"name": "New rule", "left": start, "right": start})


func _duplicate_rule() -> void:
	if _index >= 0:
		var rule: Dictionary = _draft.get_rules()[_index]
		rule["name"] = "%s copy" % rule.get("name", "Rule")
		_insert("Duplicate Rule", rule)


func _insert(action: String, rule: Dictionary) -> void:
	var data := _draft.get_data()
	_index += 1
	_shown_index = -1
	data.get_or_add("rules", []).insert(_index, rule)
	_draft.commit(action, data)


func _remove_rule() -> void:
	if _index >= 0:
		var data := _draft.get_data()
		data.rules.remove_at(_index)
		_shown_index = -1
		_draft.commit("Remove Rule", data)
