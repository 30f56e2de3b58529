@tool
extends Control
## Plots the threat and the reward of each room along a level's route, against their curves.

signal room_pressed(room: int)

const EncounterPreview := preload("encounter_preview.gd")
const Pacing := preload("pacing.gd")
const RoomCosts := preload("room_costs.gd")

const KINDS: Array[String] = ["enemy", "treasure"]
const BAND_HEIGHT := 64.0
const OFF_ROUTE_ALPHA := 0.45

var rooms: Array[RoomCosts] = []

var _selected := -1


func _init() -> void:
	custom_minimum_size.y = 2.0 * BAND_HEIGHT * EditorInterface.get_editor_scale()
	clip_contents = true
	tooltip_auto_translate_mode = Node.AUTO_TRANSLATE_MODE_DISABLED


func show_level(generator: UndercroftGenerator, selected: int) -> void:
	rooms.clear()
	if generator.level:
		var evolvers := generator.find_children("*", "RoomEvolver", false, false)
		rooms = Pacing.along_route(generator.level, evolvers[0] if evolvers else null)
	_selected = selected
	visible = not rooms.is_empty()
	queue_redraw()


func _draw() -> void:
	if rooms.is_empty():
		return
	draw_rect(Rect2(Vector2.ZERO, size), get_theme_color(&"dark_color_2", &"Editor"))
	var width := size.x / rooms.size()
	for index: int in rooms.size():
		if rooms[index].room.id == _selected:
			var color := Color(get_theme_color(&"accent_color", &"Editor"), 0.35)
			draw_rect(Rect2(index * width, 0, maxf(width, 1.0), size.y), color)
	for budget: RoomCosts.Budget in RoomCosts.Budget.values():
		_draw_band(budget, Rect2(0, budget * size.y / 2.0, size.x, size.y / 2.0))


func _gui_input(event: InputEvent) -> void:
	var click := event as InputEventMouseButton
	if click and click.pressed and click.button_index == MOUSE_BUTTON_LEFT and rooms:
		room_pressed.emit(_room_at(click.position).room.id)
		accept_event()


func _get_tooltip(at: Vector2) -> String:
	return _room_at(at).describe() if rooms else ""


func _room_at(at: Vector2) -> RoomCosts:
	return rooms[clampi(floori(at.x / size.x * rooms.size()), 0, rooms.size() - 1)]


func _draw_band(budget: RoomCosts.Budget, band: Rect2) -> void:
	var font := get_theme_font(&"font", &"Label")
	var font_size := roundi(get_theme_font_size(&"font_size", &"Label") * 0.85)
	var text_color := get_theme_color(&"font_color", &"Editor")
	var top := 0.0
	for room: RoomCosts in rooms:
		top = maxf(top, room.spent[budget])
		if not is_nan(room.allowed[budget]):
			top = maxf(top, room.allowed[budget])
	var title: String = RoomCosts.Budget.find_key(budget).capitalize()
	title += " along the route, up to " + String.num(top, 1).trim_suffix(".0")
	var corner := band.position + Vector2(font_size / 3.0, font.get_ascent(font_size))
	draw_string(font, corner, title, HORIZONTAL_ALIGNMENT_LEFT, -1, font_size, text_color)

	var unit := (band.size.y - font.get_height(font_size) - 2.0) / top if top > 0.0 else 0.0
	var width := band.size.x / rooms.size()
	var gap := 1.0 if width > 3.0 else 0.0
	var curve := PackedVector2Array()
	for index: int in rooms.size():
		var room := rooms[index]
		var height := room.spent[budget] * unit
		var alpha := 1.0 if room.is_on_route else OFF_ROUTE_ALPHA
		var bar := Rect2(index * width, band.end.y - height, maxf(width - gap, 1.0), height)
		draw_rect(bar, Color(EncounterPreview.COLORS[KINDS[budget]], alpha))
		if not is_nan(room.allowed[budget]):
			var y := band.end.y - room.allowed[budget] * unit
			curve.append_array([Vector2(index * width, y), Vector2((index + 1) * width, y)])
	if curve:
		draw_polyline(curve, text_color)
