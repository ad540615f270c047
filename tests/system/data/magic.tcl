# Paints and labels three boxes, and saves the layout window as magic.xwd.
proc bgerror {message} {puts stderr $message; quit -noprompt}
box 0 0 40 20
paint metal1
label input north
box 50 10 90 40
paint poly
label "clock_enable" center
box 10 30 30 60
paint ndiff
label vdd south
select top cell
view
select clear
update
after 1500 {exec xwd -silent -nobdrs -id [winfo id [lindex [windownames layout] 0]] -out magic.xwd; quit -noprompt}
