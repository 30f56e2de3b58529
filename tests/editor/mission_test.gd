@tool
extends "res://tests/editor/editor_case.gd"
## The Mission panel: stepping, editing rules, saving and the survey.

const MissionDock := preload("res://addons/undercroft/editor/mission/mission_dock.gd")

var _dock: MissionDock
var _grammar: MissionGrammar


func test_the_derivation_is_stepped_through() -> void:
	await _open_tab(0)
	var mission: MissionGraph = _dock.mission_tab.mission
	check_eq(mission.to_json(), _grammar.generate(0).to_json())
	check("%d nodes" % mission.get_node_count() in _text(), _text())
	await _push("First Step")
	check("Step 0 of" in _text() and "the start symbol" in _text(), _text())
	await _push("Next Step")
	check("Step 1 of" in _text() and 'rule "' in _text(), _text())
	await _push("Next Seed")
	check_eq(_dock.mission_tab.mission.to_json(), _grammar.generate(1).to_json())


func test_the_mission_is_dragged_and_show_all_brings_it_back() -> void:
	await _open_tab(0)
	var view := _dock.mission_tab.view
	await _push("Show All", _dock.mission_tab)
	var fitted := view.scroll_offset
	var drag := InputEventMouseMotion.new()
	drag.button_mask = MOUSE_BUTTON_MASK_LEFT
	drag.relative = Vector2(30, 10)
	view._gui_input(drag)
	check(view.scroll_offset.distance_to(fitted - drag.relative) < 1.0, str(view.scroll_offset))
	await _push("Show All", _dock.mission_tab)
	for node in _dock.mission_tab.mission.get_node_count():
		check(Rect2(Vector2.ZERO, view.size).encloses(view._box(node)), "node %d is in view" % node)
	check(view.get_tooltip(view._box(0).get_center()).begins_with("Mission node 0: "))


func test_the_mission_shown_is_that_of_the_generators_level() -> void:
	await _open_tab(0)
	await press("New Seed")
	await get_tree().create_timer(0.6).timeout
	var level: GeneratedLevel = _grammar.get_parent().level
	check_eq(_dock.mission_tab.level_seed, level.seed)
	check_eq(_dock.mission_tab.mission.to_json(), level.mission.to_json())


func test_an_illegal_rule_is_marked_as_it_is_edited_and_undo_fixes_it() -> void:
	await _open_tab(1)
	var rules := _dock.rules_tab
	var before: Dictionary = _dock.draft.get_data()
	await _push("Add Rule")
	check("ExactlyDuplicated" in rules.error_text.get_parsed_text())
	await _push("Add Node", rules.right)
	check("IsolatedNode" in rules.error_text.get_parsed_text())
	var body: Vector2 = rules.right.graph.get_node("2").get_rect().get_center()
	rules.right.graph.connection_to_empty.emit(&"1", 0, body)
	check_eq(_dock.draft.errors, [])
	rules.right.graph.connection_request.emit(&"2", 1, &"1", 1)
	check("MultipleRelations" in rules.error_text.get_parsed_text())
	for step in 4:
		await undo()
	check_eq(_dock.draft.get_data(), before)


func test_an_edit_is_saved_as_the_same_json_and_the_starter_is_left_alone() -> void:
	await _open_tab(1)
	var source := _grammar.grammar.resource_path
	var starter := FileAccess.get_file_as_string(source)
	var wanted: Dictionary = JSON.parse_string(starter)
	wanted.rules[0].weight = 7.0
	_dock.rules_tab.select(0)
	var weight: LineEdit = _dock.rules_tab.find_child("Weight", true, false)
	weight.text = "7"
	weight.text_changed.emit("7")
	weight.text_submitted.emit("7")
	var path := fresh_path().replace(".tscn", ".json")
	_dock.save_as(path)
	check_eq(JSON.parse_string(FileAccess.get_file_as_string(path)), wanted)
	check_eq(FileAccess.get_file_as_string(source), starter)
	_grammar = await reopen(_grammar)
	check_eq(_grammar.grammar.resource_path, path)


func test_the_survey_fills_its_progress_bar() -> void:
	await _open_tab(3)
	var survey := _dock.survey_tab
	survey.find_child("Seeds", true, false).value = 40
	await frames()
	survey.find_child("Run", true, false).pressed.emit()
	await survey.finished
	check_eq([survey.progress.value, survey.progress.max_value], [40.0, 40.0])
	check("40 of 40 seeds" in survey.report.text, survey.report.text)


func _open_tab(tab: int) -> void:
	_grammar = (await open_with("UndercroftGenerator")).get_node("MissionGrammar")
	await select(_grammar)
	var boxes := EditorInterface.get_base_control().find_children("*", "VBoxContainer", true, false)
	_dock = boxes.filter(func(box): return box is MissionDock)[0]
	var plugin := EditorPlugin.new()
	plugin.make_bottom_panel_item_visible(_dock)
	plugin.free()
	_dock.tabs.current_tab = tab
	await frames()


func _push(title: String, within: Node = _dock) -> void:
	within.find_child(title, true, false).pressed.emit()
	await frames()


func _text() -> String:
	var labels := _dock.find_children("*", "Label", true, false)
	return "\n".join(labels.map(func(label): return label.text))
