@tool
extends "res://tests/editor/editor_case.gd"
## Drawing a map, pinning a room, and seeing where a layout failed.

const MissionDock := preload("res://addons/undercroft/editor/mission/mission_dock.gd")

var _dock: MissionDock


func test_a_map_is_drawn_with_its_errors_shown_and_then_built() -> void:
	var generator := await _open_draw_tab()
	var map := _dock.draw_tab.map
	await _push("New Drawing")
	check("has no door" in _error_text() and map.boxes.goal.title == "!", _error_text())
	map.connection_request.emit(map.boxes.entrance.name, 0, map.boxes.goal.name, 0)
	map.connection_to_empty.emit(map.boxes.entrance.name, 0, Vector2(-400, 0))
	check_eq(_error_text(), "")
	await _choose_door(1, "one_way")
	check("passes" in _error_text() and "!" in map.door_menus[1].get_child(0).text, _error_text())
	await undo()
	check_eq(_error_text(), "")
	await _choose_door(1, "hidden")
	_dock.save_as(fresh_path().replace(".tscn", ".json"))
	var level: GeneratedLevel = generator.generate(1)
	check_eq(level.get_room_of_node(level.mission.find_room("room 1")).symbol, "normal")
	check_eq(level.get_doors().filter(func(door): return door.kind == "secret").size(), 1)


func test_a_mission_becomes_a_drawing() -> void:
	await _open_draw_tab()
	await _push("From Mission")
	check(_dock.draw_tab.map.boxes.size() > 15)
	check_eq(_error_text(), "")
	await undo()
	check(not _dock.draw_tab.map.visible)


func test_a_new_drawing_never_overwrites_the_open_grammar() -> void:
	var generator := await _open_draw_tab()
	var path := fresh_path().replace(".tscn", ".json")
	_dock.save_as(path)
	var before := FileAccess.get_file_as_string(path)
	for button in ["New Drawing", "From Mission"]:
		await _push(button)
		_dock.save_all()
		check_eq(FileAccess.get_file_as_string(path), before, button)
	var stage: MissionGrammar = generator.get_node("MissionGrammar")
	var old := stage.grammar
	_dock.save_as(fresh_path().replace(".tscn", ".json"))
	check(stage.grammar.data.has("rooms") and not old.data.has("rooms"))
	stage.grammar = old
	_dock.edit(stage)
	check(_dock.draft.json == old and not _dock.draft.is_unsaved())


func test_a_pinned_room_stays_when_the_seed_changes() -> void:
	var generator := await open_with("UndercroftGenerator")
	await press("Generate")
	var goal: GeneratedRoom = generator.level.get_goal_room()
	var place := goal.transform
	await choose(controls("OptionButton")[0], goal.id + 1)
	await press("Pin Room")
	await press("New Seed")
	check(generator.level.get_goal_room().transform.is_equal_approx(place))
	var pin: PinnedRoom = generator.get_node("SpaceBuilder/PinnedGoal")
	await edit(pin, &"position", pin.position + Vector3(3.4, 0, 0))
	check(pin.position.is_equal_approx(place.origin + Vector3(3, 0, 0)), "it snaps")
	for step in 3:
		await undo()
	check(not generator.has_node("SpaceBuilder/PinnedGoal"))


func test_a_failed_layout_says_how_far_it_got() -> void:
	var generator := await open_with("UndercroftGenerator")
	generator.get_node("SpaceBuilder").bounds = AABB(Vector3.ZERO, Vector3(36, 8, 36))
	expect_error("could not be built")
	await press("Generate")
	check("The best try placed" in inspector_text(), inspector_text())
	var failure: Dictionary = generator.get_node("SpaceBuilder")._explain_failure(0)
	check(failure.floor.size() > 0 and failure.boxes.size() > 0)


func _open_draw_tab() -> Node:
	var generator := await open_with("UndercroftGenerator")
	await select(generator.get_node("MissionGrammar"))
	var boxes := EditorInterface.get_base_control().find_children("*", "VBoxContainer", true, false)
	_dock = boxes.filter(func(box): return box is MissionDock)[0]
	var plugin := EditorPlugin.new()
	plugin.make_bottom_panel_item_visible(_dock)
	plugin.free()
	_dock.tabs.current_tab = _dock.tabs.tab_count - 1
	await frames()
	return generator


func _choose_door(index: int, text: String) -> void:
	var popup: PopupMenu = _dock.draw_tab.map.door_menus[index].get_child(0).get_popup()
	popup.index_pressed.emit(range(popup.item_count).map(popup.get_item_text).find(text))
	await frames()


func _push(title: String) -> void:
	_dock.draw_tab.find_child(title, true, false).pressed.emit()
	await frames()


func _error_text() -> String:
	return _dock.draw_tab.error_text.get_parsed_text()
