extends StaticBody3D
## Loose stones in a doorway. They fall when the player has hit them a few times.

const Player := preload("player.gd")

var spawn: RoomSpawn

var _blows_left := 3

@onready var _look: Node3D = $Look
@onready var _shape: Node3D = $Shape


func centre() -> Vector3:
	return _shape.global_position - Vector3.UP * 0.8


func strike(_by: Player) -> void:
	_blows_left -= 1
	var tween := create_tween()
	tween.tween_property(_look, "scale:y", 0.02 + 0.3 * _blows_left, 0.15)
	if _blows_left == 0:
		spawn.consumed = true
		remove_from_group("strikable")
		collision_layer = 0


func _on_reached(player: Player) -> void:
	if _blows_left > 0:
		player.told.emit("These stones are loose. Strike them.")
