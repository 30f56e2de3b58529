@tool
extends VBoxContainer
## The Mission panel. It shows, edits and surveys the grammar of the selected [MissionGrammar].

const AddonFolder := preload("../shared/addon_folder.gd")
const Controls := preload("dock_controls.gd")
const DrawTab := preload("tabs/draw_tab.gd")
const GrammarDraft := preload("data/grammar_draft.gd")
const MissionTab := preload("tabs/mission_tab.gd")
const RulesTab := preload("tabs/rules_tab.gd")
const SurveyTab := preload("tabs/survey_tab.gd")
const SymbolsTab := preload("tabs/symbols_tab.gd")

## The grammar that a MissionGrammar uses when it has none of its own.
const DEFAULT_GRAMMAR := "grammars/isaac.json"

var draft: GrammarDraft
var tabs := TabBar.new()
var mission_tab := MissionTab.new()
var rules_tab := RulesTab.new()
var symbols_tab := SymbolsTab.new()
var survey_tab := SurveyTab.new()
var draw_tab := DrawTab.new()

var _node: MissionGrammar
## The generator's seed at the last refresh. The Mission tab takes over that seed when it changes.
var _followed_seed := 0
## Every draft, by the resource that it was opened from. Selecting another node loses no edit.
var _drafts: Dictionary[JSON, GrammarDraft] = {}
## A copy of the selected node, with the draft as its grammar.
var _preview := MissionGrammar.new()
var _pages: Array[Control] = [mission_tab, rules_tab, symbols_tab, survey_tab, draw_tab]
var _status: Label
var _notice: Label
var _save: Button
var _save_as: Button
var _dialog := EditorFileDialog.new()


func _init() -> void:
	custom_minimum_size = Controls.scaled(Vector2(0, 360))
	add_child(_preview)
	var bar := Controls.row(self)
	bar.add_child(tabs)
	tabs.clip_tabs = false
	_status = Controls.short_label(bar)
	_status.horizontal_alignment = HORIZONTAL_ALIGNMENT_RIGHT
	_save = Controls.button(bar, "Save", &"", _on_save_pressed)
	_save_as = Controls.button(bar, "Save As...", &"", _ask_for_path)
	for page in _pages:
		tabs.add_tab(page.name)
		Controls.add_expanded(self, page)
	tabs.tab_changed.connect(_refresh.unbind(1))
	_notice = Controls.label(self)
	_notice.autowrap_mode = TextServer.AUTOWRAP_WORD_SMART
	_dialog.file_mode = EditorFileDialog.FILE_MODE_SAVE_FILE
	_dialog.add_filter("*.json", "Grammar")
	_dialog.file_selected.connect(save_as)
	add_child(_dialog)
	var timer := Timer.new()
	timer.autostart = true
	timer.wait_time = 0.5
	timer.timeout.connect(_poll)
	add_child(timer)
	visibility_changed.connect(_refresh)


## Shows the grammar of `node`, or none for `null`.
func edit(node: MissionGrammar) -> void:
	_node = node
	draft = null
	var source := _source()
	if source != null:
		if source not in _drafts:
			_drafts[source] = GrammarDraft.new(source)
			_drafts[source].changed.connect(_refresh)
		draft = _drafts[source]
		draft.poll()
	_refresh()


## Writes the grammar to a file, and makes that the node's grammar.
func save_as(path: String) -> void:
	if draft == null or not is_instance_valid(_node):
		return
	var saved := draft
	if draft.json.resource_path != path:
		saved = GrammarDraft.new(draft.json.duplicate())
	if not _write(saved, path):
		return
	if saved != draft:
		draft.revert()
		var history := EditorInterface.get_editor_undo_redo()
		history.create_action("Use Saved Grammar", UndoRedo.MERGE_DISABLE, _node)
		history.add_do_property(_node, &"grammar", saved.json)
		history.add_undo_property(_node, &"grammar", _node.grammar)
		history.commit_action()
	edit(_node)


## Saves every edited grammar that has a file. The editor's own Save calls this.
func save_all() -> void:
	for each: GrammarDraft in _drafts.values():
		if each.is_unsaved() and each.json.resource_path:
			_write(each, each.json.resource_path)


## The warning that the editor shows before it quits, or "" if no edit would be lost.
func get_unsaved_status() -> String:
	var names := PackedStringArray()
	for source in _drafts:
		if _drafts[source].is_unsaved():
			names.append(_title(_drafts[source]))
	return "The Mission panel has unsaved edits: %s." % ", ".join(names) if names else ""


func _source() -> JSON:
	if not is_instance_valid(_node):
		return null
	if _node.grammar == null and ResourceLoader.exists(AddonFolder.path_of(DEFAULT_GRAMMAR)):
		return load(AddonFolder.path_of(DEFAULT_GRAMMAR))
	return _node.grammar


func _poll() -> void:
	if not is_visible_in_tree():
		return
	if _drafts.get(_source()) != draft or (draft == null and _source() != null):
		edit(_node if is_instance_valid(_node) else null)
	elif draft != null:
		draft.poll()
		var sides_differ := _preview.side_grammars != _node.side_grammars
		var seed_differs := _generator_seed() != _followed_seed
		if sides_differ or seed_differs or _preview.registers != _node.registers:
			_refresh()


func _generator_seed() -> int:
	var generator := _node.get_parent() as UndercroftGenerator
	return generator.seed if generator else _followed_seed


func _refresh() -> void:
	var is_open := draft != null and is_instance_valid(_node)
	var page := _pages[tabs.current_tab]
	_notice.text = "" if is_open else "Select a MissionGrammar or an UndercroftGenerator."
	if is_open and page in [rules_tab, symbols_tab, draw_tab] and not draft.is_editable():
		_notice.text = "This grammar has comments, which an edit here would lose. Edit it as text."
		if draft.errors:
			_notice.text = "Fix this error in a text editor first: %s" % draft.errors[0].message
	_notice.visible = not _notice.text.is_empty()
	for each in _pages:
		each.visible = each == page and not _notice.visible
	_save.disabled = not (is_open and draft.is_unsaved())
	_save_as.disabled = not (is_open and draft.is_editable())
	_status.text = _describe() if is_open else ""
	if _notice.visible or not is_visible_in_tree():
		return
	_node.update_configuration_warnings()
	_preview.grammar = draft.json
	_preview.side_grammars = _node.side_grammars.duplicate()
	_preview.registers = _node.registers.duplicate()
	if _generator_seed() != _followed_seed:
		_followed_seed = _generator_seed()
		mission_tab.level_seed = _followed_seed
	if page == mission_tab:
		mission_tab.display(_preview)
	elif page == survey_tab:
		survey_tab.display(_preview, _node)
	elif page == draw_tab:
		draw_tab.display(draft, _preview, mission_tab.level_seed)
	else:
		page.display(draft)


func _describe() -> String:
	var text := _title(draft) + (" (*)" if draft.is_unsaved() else "")
	var count := draft.errors.size()
	return text if count == 0 else "%s: %d error%s" % [text, count, "" if count == 1 else "s"]


func _title(of: GrammarDraft) -> String:
	if of.json.resource_path:
		return of.json.resource_path
	var source: JSON = _drafts.find_key(of)
	var file := "" if source.is_built_in() else source.resource_path.get_file()
	return "a copy of %s (use Save As)" % (file if file else "the node's grammar")


func _on_save_pressed() -> void:
	if draft.json.resource_path:
		_write(draft, draft.json.resource_path)
	else:
		_ask_for_path()


func _ask_for_path() -> void:
	_dialog.current_file = "grammar.json"
	_dialog.popup_file_dialog()


func _write(which: GrammarDraft, path: String) -> bool:
	var error := which.save(path)
	if error != OK:
		push_error('Cannot save "%s": %s. Choose another path.' % [path, error_string(error)])
	return error == OK
