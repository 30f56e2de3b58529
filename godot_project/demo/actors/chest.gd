extends StaticBody3D
## Opens when the player walks up to it. It holds gold and a healing draught.

const Player := preload("player.gd")
const GOLD := 25
const HEALING := 3

var is_open := false


func _on_reached(player: Player) -> void:
	if is_open:
		return
	is_open = true
	player.gold += GOLD
	player.heal(HEALING)
	player.told.emit("%d gold and a healing draught" % GOLD)
	create_tween().set_trans(Tween.TRANS_BACK).tween_property($Lid, "rotation:x", 1.7, 0.5)
