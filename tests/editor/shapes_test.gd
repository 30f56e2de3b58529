@tool
extends "res://tests/editor/editor_case.gd"
## The preview of a shape grammar in a style's inspector.

const PlanPicture := preload("res://addons/undercroft/editor/shapes/plan_picture.gd")
const ShapesPanel := preload("res://addons/undercroft/editor/shapes/shapes_panel.gd")


func test_the_preview_follows_the_file() -> void:
	var style := RoomStyle.new()
	var panel: ShapesPanel = keep(ShapesPanel.new(style))
	check_eq(_names(panel).size(), ShapesPanel.COUNT)
	style.shapes = JSON.new()
	style.shapes.data = {"rooms": [{"name": "box", "plan": ["...", "..."]}]}
	panel.refresh()
	check_eq(_names(panel)[0], "box")
	style.shapes.data.rooms[0].plan[0] = "..!"
	panel.refresh()
	check_eq(_names(panel), [])
	check("row 1, column 3" in panel.find_children("*", "Label", true, false)[0].text)


func _names(panel: Control) -> Array:
	var all := panel.find_children("*", "Control", true, false)
	return all.filter(func(it): return it is PlanPicture).map(func(it): return it.tooltip_text)
