extends Area3D
## A key, or any other item that the mission grants.

const Player := preload("player.gd")

var spawn: RoomSpawn

@onready var _look: Node3D = $Look


func _process(delta: float) -> void:
	_look.rotate_y(2.0 * delta)


func _on_reached(player: Player) -> void:
	player.keys[spawn.mission_node] = spawn.item
	player.told.emit("Found: " + spawn.item.capitalize())
	spawn.consumed = true
	queue_free()
