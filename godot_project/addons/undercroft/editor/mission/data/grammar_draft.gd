@tool
extends RefCounted
## A grammar that is being edited in the Mission panel, with undo.
##
## A grammar file of the project is edited in place, so a generator uses each edit at once. Any
## other grammar is edited as a copy. That includes the addon's, which an update would overwrite.

signal changed

const AddonFolder := preload("../../shared/addon_folder.gd")
const GrammarText := preload("grammar_text.gd")

## The resource that holds the edits.
var json: JSON
## The grammar's errors. Each has a `message`, and a `rule` that is the index of its rule or -1.
var errors: Array[Dictionary] = []

## The resource that held the edits before [method replace] made a copy.
var _replaced: JSON
## The data as it was last saved.
var _saved: Variant
## The data as this draft last saw it.
var _seen: Variant


func _init(source: JSON) -> void:
	json = source
	var path := source.resource_path
	if source.is_built_in() or path.get_extension() != "json" or AddonFolder.contains(path):
		json = JSON.new()
		json.parse(_text_of(source), true)
	_read_data()
	_saved = _seen


## A copy of the grammar's data, to read or to change and [method commit].
func get_data() -> Dictionary:
	return json.data.duplicate(true) if json.data is Dictionary else {}


func get_symbols() -> Dictionary:
	return get_data().get("symbols", {}) if is_editable() else {}


func get_rules() -> Array:
	return get_data().get("rules", []) if is_editable() else []


## Whether the data has the basic form of a grammar. If it does not, an edit would lose part of it.
func is_editable() -> bool:
	if json.data is not Dictionary:
		return false
	var symbols: Variant = json.data.get("symbols", {})
	var rules: Variant = json.data.get("rules", [])
	if symbols is not Dictionary or rules is not Array:
		return false
	return (symbols.values() + rules).all(func(entry: Variant) -> bool: return entry is Dictionary)


func is_unsaved() -> bool:
	return not _same(_saved, json.data)


## Makes `data` the grammar, as one undo step.
func commit(action: String, data: Dictionary) -> void:
	var text := GrammarText.from_grammar(data)
	if not is_editable() or text == GrammarText.from_grammar(json.data):
		return
	var history := EditorInterface.get_editor_undo_redo()
	history.create_action(action, UndoRedo.MERGE_DISABLE, EditorInterface.get_base_control())
	history.add_do_method(self, &"_set_text", text)
	history.add_undo_method(self, &"_set_text", _text_of(json))
	history.commit_action()


## Starts another grammar with `data`, as one undo step. It is a copy with no file, so that saving
## cannot overwrite the grammar that was open.
func replace(action: String, data: Dictionary) -> void:
	var copy := JSON.new()
	copy.parse(GrammarText.from_grammar(data), true)
	var history := EditorInterface.get_editor_undo_redo()
	history.create_action(action, UndoRedo.MERGE_DISABLE, EditorInterface.get_base_control())
	history.add_do_method(self, &"_set_resource", copy, _replaced if _replaced else json)
	history.add_undo_method(self, &"_set_resource", json, _replaced)
	history.commit_action()


## Sets one field of a rule. `null` removes it.
func set_rule_field(index: int, field: String, value: Variant) -> void:
	var data := get_data()
	put(data.rules[index], field, value)
	commit("Set Rule's %s" % field.capitalize(), data)


## Writes the grammar to `path`. From then on, that file's resource is the one edited.
func save(path: String) -> Error:
	var text := _text_of(json)
	var file := FileAccess.open(path, FileAccess.WRITE)
	if file == null:
		return FileAccess.get_open_error()
	if not file.store_string(text):
		return ERR_FILE_CANT_WRITE
	file.close()
	EditorInterface.get_resource_filesystem().update_file(path)
	json = load(path)
	_replaced = null
	json.parse(text, true)
	_read_data()
	_saved = _seen
	changed.emit()
	return OK


## Drops the edits that are not saved.
func revert() -> void:
	if _replaced:
		_set_resource(_replaced, null)
	if is_unsaved():
		_set_text(GrammarText.from_grammar(_saved))


## Checks whether a text editor has changed the file. No signal reports that.
func poll() -> void:
	if not _same(_seen, json.data):
		_read_data()
		_saved = _seen
		changed.emit()


## Sets a field, or removes it if `value` is `null`.
static func put(fields: Dictionary, field: String, value: Variant) -> void:
	if value == null:
		fields.erase(field)
	else:
		fields[field] = value


## A field's value, or `fallback` if it is absent or of another type.
static func read(fields: Dictionary, field: String, fallback: Variant) -> Variant:
	var value: Variant = fields.get(field)
	return value if typeof(value) == typeof(fallback) else fallback


func _set_resource(resource: JSON, replaced: JSON) -> void:
	json = resource
	_replaced = replaced
	_read_data()
	changed.emit()


func _set_text(text: String) -> void:
	json.parse(text, true)
	_read_data()
	changed.emit()


func _read_data() -> void:
	_seen = [json.data].duplicate(true)[0]
	errors = MissionGrammar._find_faults(json)


static func _same(first: Variant, second: Variant) -> bool:
	return typeof(first) == typeof(second) and first == second


static func _text_of(source: JSON) -> String:
	var text := source.get_parsed_text()
	var parsed := JSON.new()
	parsed.parse(text)
	if source.data is not Dictionary or _same(parsed.data, source.data):
		return text
	return GrammarText.from_grammar(source.data)
